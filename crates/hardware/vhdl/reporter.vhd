-- Gives each hit its start, and checks its letter case at one byte a clock.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, work.common.all, work.sizes.all;

entity reporter is
  port (
    clk, reset : in std_ulogic;
    told : in orders(0 to lanes - 1);
    said : in answers(0 to lanes - 1);
    free, busy : out booleans(0 to lanes - 1);
    match_valid : out std_ulogic_vector(lanes - 1 downto 0);
    match_ready : in std_ulogic_vector(lanes - 1 downto 0);
    match_keyword : out std_ulogic_vector(keyword_bits * lanes - 1 downto 0);
    match_start, match_end : out std_ulogic_vector(32 * lanes - 1 downto 0));
end;

architecture rtl of reporter is
  constant pointer_bits : natural := pick(case_rows > 0, bits(case_rows + 1), 0);
  constant width : positive := length_bits + pointer_bits;
  constant place_bits : positive := bits(longest_checked + queue_rows);
  signal hit_keyword, case_address : naturals(0 to lanes - 1);
  signal facts : word(width * lanes - 1 downto 0);
  signal case_bit : word(lanes - 1 downto 0);
begin
  fact_rom : entity work.rom generic map ("lengths", keywords, width, 1, "case_pointers", pointer_bits)
    port map (clk, hit_keyword, facts, free);
  case_rom : entity work.rom generic map ("case_vectors", case_rows, 1) port map (clk, case_address, case_bit);

  each_lane : for l in 0 to lanes - 1 generate
    type positions is array (1 to 3) of unsigned(31 downto 0);
    type ring is array (0 to 2 ** place_bits - 1) of word(0 downto 0);
    -- A hit waits for its facts in 1, has them in 2, and is checked in 3.
    signal valid : booleans(1 to 3);
    signal keyword : naturals(1 to 3);
    signal stop : positions := (others => (others => '0'));
    signal length, remaining : unsigned(length_bits - 1 downto 0) := (others => '0');
    signal pointer, address : unsigned(maximum(pointer_bits, 1) - 1 downto 0) := (others => '0');
    signal start : unsigned(31 downto 0) := (others => '0');
    -- Bit 5 of the latest bytes, by their positions.
    signal history : ring := (others => "0");
    signal newest, place : unsigned(place_bits - 1 downto 0) := (others => '0');
    signal seen : word(0 downto 0) := "0";
    signal checking, comparing, wrong, shows : boolean;
  begin
    free(l) <= not (valid(2) and valid(3));
    busy(l) <= any(valid) or shows;
    hit_keyword(l) <= said(l).keyword;
    case_address(l) <= to_integer(address);
    match_valid(l) <= '1' when shows else '0';

    process (clk) begin
      if rising_edge(clk) then
        history(to_integer(newest)) <= to_word(told(l).arrival.byte / 32, 1);
        if told(l).arrival.valid then newest <= newest + 1; end if;
        if told(l).arrival.clear then newest <= (others => '0'); end if;
        seen <= history(to_integer(place));

        if free(l) then
          valid(1 to 2) <= (said(l).hit, valid(1));
          keyword(1 to 2) <= (said(l).keyword, keyword(1));
          stop(1 to 2) <= (said(l).stop, stop(1));
          length <= unsigned(facts((l + 1) * width - 1 downto l * width + pointer_bits));
          pointer <= to_unsigned(field(facts, l * width, pointer_bits), pointer'length);
        end if;

        if match_ready(l) = '1' then shows <= false; end if;
        comparing <= checking;
        if not valid(3) then
          valid(3) <= valid(2);
          keyword(3) <= keyword(2);
          stop(3) <= stop(2);
          start <= stop(2) - length;
          place <= stop(2)(place'range) - resize(length, place_bits);
          address <= pointer - 1;
          remaining <= length;
          checking <= valid(2) and pointer /= 0;
          wrong <= false;
        else
          place <= place + 1;
          address <= address + 1;
          remaining <= remaining - 1;
          checking <= checking and remaining /= 1 and not wrong;
          wrong <= wrong or (comparing and seen(0) /= case_bit(l));
          if not checking and not comparing and (not shows or match_ready(l) = '1') then
            valid(3) <= false;
            shows <= not wrong;
            match_keyword((l + 1) * keyword_bits - 1 downto l * keyword_bits) <= to_word(keyword(3), keyword_bits);
            match_start(32 * l + 31 downto 32 * l) <= word(start);
            match_end(32 * l + 31 downto 32 * l) <= word(stop(3));
          end if;
        end if;

        if told(l).flush then valid <= (others => false); end if;
        if told(l).flush or reset = '1' then shows <= false; end if;
      end if;
    end process;
  end generate;
end;
