-- A source of the hit queue: it reads one row of a table, and shows it until it is taken.
library ieee;
use ieee.std_logic_1164.all, work.common.all;

entity fetcher is
  generic (name : string; rows : natural; width : positive);
  port (
    clk : in std_ulogic;
    flush, start, taken : in boolean;
    address : in natural;
    entry : out word(width - 1 downto 0) := (others => '0');
    busy, shows : out boolean);
end;

architecture rtl of fetcher is
  signal wanted : naturals(0 to 0);
  signal data : word(entry'range);
  signal reading : booleans(1 to 2);
begin
  table : entity work.rom generic map (name, rows, width) port map (clk, wanted, data);
  process (clk) begin
    if rising_edge(clk) then
      if start then wanted(0) <= address mod 2 ** bits(rows); end if;
      entry <= data;
      reading <= (start and not flush, reading(1));
      shows <= (reading(2) or (shows and not taken)) and not flush;
      busy <= (start or (busy and not taken)) and not flush;
    end if;
  end process;
end;
