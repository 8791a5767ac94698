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
  -- The bytes that may enter while hits wait. With those that are already on their way, they cannot fill the queue.
  constant slack : positive := queue_rows - core_stages - 7;
  signal told : orders(0 to lanes - 1);
  signal said : answers(0 to lanes - 1);
  signal free, reporting : booleans(0 to lanes - 1);
begin
  design : entity work.core port map (clk, in_header, told, said);
  reports : entity work.reporter
    port map (clk, reset, told, said, free, reporting, match_valid, match_ready, match_keyword, match_start, match_end);

  each_lane : for l in 0 to lanes - 1 generate
    signal arrival : token;
    signal flush, cleared, quiet, has_room, backlog, earlier, opens, ready, takes : boolean;
    signal lead : unsigned(bits(queue_rows) - 1 downto 0) := (others => '0');
    -- The clocks until the latest byte has reached the queue.
    signal flight : unsigned(bits(core_stages + 3) - 1 downto 0) := (others => '0');
  begin
    -- A packet waits until the last one's matches are out.
    opens <= in_valid(l) = '1' and in_start(l) = '1' and quiet and not cleared;
    ready <= has_room and (cleared or in_start(l) = '0') and reset = '0';
    takes <= ready and in_valid(l) = '1';
    told(l) <= (arrival, flush, free(l));
    in_ready(l) <= '1' when ready else '0';
    idle(l) <= '1' when quiet else '0';

    process (clk)
      variable flushes, waiting : boolean;
    begin
      if rising_edge(clk) then
        -- The pipeline has no reset. It runs empty, and what comes out of it is dropped.
        flushes := reset = '1' or (flush and flight /= 0);
        waiting := said(l).busy or reporting(l);
        flush <= flushes;
        arrival <= (opens or flushes, takes, field(in_byte, 8 * l, 8));
        cleared <= (cleared or opens) and not takes and reset = '0';
        if flight /= 0 then flight <= flight - 1; end if;
        if takes or reset = '1' then flight <= to_unsigned(core_stages + 2, flight'length); end if;
        quiet <= flight = 0 and not (takes or waiting or flushes);
        backlog <= waiting;
        if arrival.valid then lead <= lead + 1; end if;
        if not backlog then lead <= (others => '0'); end if;
        -- At most `burst` bytes enter in any four clocks.
        earlier <= arrival.valid;
        has_room <= lead < slack and not flushes
          and (burst = 4 or pick(takes, 1, 0) + pick(arrival.valid, 1, 0) + pick(earlier, 1, 0) < burst);
      end if;
    end process;
  end generate;
end;
