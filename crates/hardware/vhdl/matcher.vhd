-- The top level: bytes in, matches out. README.md describes the ports. Lane 0 has the lowest bits of each.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, work.common.all, work.sizes.all;

entity matcher is
  port (
    clk, reset : in std_ulogic;
    in_valid, in_start : in std_ulogic_vector(lanes - 1 downto 0);
    in_byte : in std_ulogic_vector(8 * lanes - 1 downto 0);
    in_header : in std_ulogic_vector(299 downto 0) := (others => '0');
    in_ready, idle, match_valid : out std_ulogic_vector(lanes - 1 downto 0);
    match_ready : in std_ulogic_vector(lanes - 1 downto 0);
    match_keyword : out std_ulogic_vector(keyword_bits * lanes - 1 downto 0);
    match_start, match_end : out std_ulogic_vector(32 * lanes - 1 downto 0));
end;

architecture rtl of matcher is
  constant pointer_bits : positive := bits(case_rows + 1);
  signal told : orders(0 to lanes - 1);
  signal said : answers(0 to lanes - 1);
  signal named, compares : booleans(0 to lanes - 1);
  signal hit_keyword, case_address : naturals(0 to lanes - 1);
  signal lengths : word(length_bits * lanes - 1 downto 0);
  signal pointers : word(pointer_bits * lanes - 1 downto 0);
  signal case_bit : word(lanes - 1 downto 0);
begin
  design : entity work.core port map (clk, in_header, told, said);
  length_rom : entity work.rom generic map ("lengths", keywords, length_bits, lanes)
    port map (clk, named, hit_keyword, lengths);
  pointer_rom : entity work.rom generic map ("case_pointers", pick(case_rows > 0, keywords, 0), pointer_bits, lanes)
    port map (clk, named, hit_keyword, pointers);
  case_rom : entity work.rom generic map ("case_vectors", case_rows, 1, lanes)
    port map (clk, compares, case_address, case_bit);

  -- The reporter gives a hit its position, and checks its letter case at one byte a clock.
  each_lane : for l in 0 to lanes - 1 generate
    signal cleared, busy, shows, quiet, opens, ready, wrong, done : boolean;
    signal position : unsigned(31 downto 0) := (others => '0');
    signal keyword, lag, length, pointer : natural;
    signal compared : natural range 0 to 2 ** length_bits;
    -- Bit 5 of the latest bytes.
    signal history : naturals(0 to maximum(history_bits, 1) - 1) :=
      column("lane" & integer'image(l) & "_case_bits", history_bits, history_image, 0, history_image);
  begin
    -- A packet waits until the last one's matches are out.
    quiet <= said(l).empty and not busy and not shows;
    opens <= in_valid(l) = '1' and in_start(l) = '1' and quiet and not cleared;
    ready <= said(l).ready and (cleared or in_start(l) = '0') and reset = '0';
    told(l) <= (reset = '1' or opens, ready and in_valid(l) = '1', field(in_byte, 8 * l, 8), not busy);
    in_ready(l) <= '1' when ready else '0';
    idle(l) <= '1' when quiet else '0';
    match_valid(l) <= '1' when shows else '0';

    named(l) <= said(l).hit and not busy;
    hit_keyword(l) <= said(l).keyword;
    length <= field(lengths, l * length_bits, length_bits);
    pointer <= field(pointers, l * pointer_bits, pointer_bits);
    done <= pointer = 0 or compared >= length;
    compares(l) <= busy and not done;
    case_address(l) <= maximum(pointer + compared, 1) - 1;
    wrong <= compared > 0
      and history(minimum(maximum(lag + length - compared, 0), history'high)) /= field(case_bit, l, 1);

    process (clk)
      variable last : unsigned(31 downto 0);
    begin
      if rising_edge(clk) then
        cleared <= (cleared or opens) and not told(l).take;
        if match_ready(l) = '1' then shows <= false; end if;
        if said(l).shift then
          position <= position + 1;
          history(0) <= said(l).byte / 32 mod 2;
          for i in 1 to history'high loop history(i) <= history(i - 1); end loop;
        end if;
        if not busy then
          busy <= said(l).hit;
          keyword <= said(l).keyword mod 2 ** keyword_bits;
          lag <= said(l).lag;
          compared <= 0;
        elsif wrong then
          busy <= false;
        elsif not done then
          compared <= compared + 1;
        elsif not shows or match_ready(l) = '1' then
          busy <= false;
          shows <= true;
          last := position - lag;
          match_keyword((l + 1) * keyword_bits - 1 downto l * keyword_bits) <= word(to_unsigned(keyword, keyword_bits));
          match_start(32 * l + 31 downto 32 * l) <= word(last - length);
          match_end(32 * l + 31 downto 32 * l) <= word(last);
        end if;
        if told(l).clear then position <= (others => '0'); end if;
        if reset = '1' then
          cleared <= false;
          busy <= false;
          shows <= false;
        end if;
      end if;
    end process;
  end generate;
end;
