-- One machine's CAM, built from logic. It answers within the clock after it is asked, as the state table does.
library ieee;
use ieee.std_logic_1164.all, work.common.all;

entity cam is
  generic (name : string; rows, code_bits : natural; state_bits, lower_bits : positive);
  port (
    clk : in std_ulogic;
    enable : in boolean;
    state : in word(state_bits - 1 downto 0);
    code : in natural;
    next_state : out word(state_bits - 1 downto 0) := (others => '0')); -- 0 on a miss
end;

architecture rtl of cam is
  constant upper_bits : natural := state_bits - lower_bits;
  constant lower : naturals := column(name & "_tags", rows, lower_bits + code_bits, code_bits, lower_bits);
  constant codes : naturals := column(name & "_tags", rows, lower_bits + code_bits, 0, code_bits);
  constant targets : naturals := column(name & "_data", rows, state_bits + upper_bits, upper_bits, state_bits);
  constant upper : naturals := column(name & "_data", rows, state_bits + upper_bits, 0, upper_bits);
  -- The code and the state's two halves are held decoded, so that an entry's comparison is one AND.
  constant low_bits : natural := state_bits / 2;
  signal asked : booleans(0 to 2 ** code_bits - 1);
  signal low : booleans(0 to 2 ** low_bits - 1);
  signal high : booleans(0 to 2 ** (state_bits - low_bits) - 1);
begin
  process (clk) begin
    if rising_edge(clk) then
      if enable then
        for half in low'range loop low(half) <= field(state, 0, low_bits) = half; end loop;
        for half in high'range loop high(half) <= field(state, low_bits, state_bits - low_bits) = half; end loop;
        for c in asked'range loop asked(c) <= code mod 2 ** code_bits = c; end loop;
      end if;
    end if;
  end process;

  process (asked, low, high)
    variable found : word(state'range);
    variable from : natural;
  begin
    found := (others => '0');
    for e in 0 to rows - 1 loop
      from := upper(e) * 2 ** lower_bits + lower(e);
      if asked(codes(e)) and low(from mod 2 ** low_bits) and high(from / 2 ** low_bits) then
        found := found or to_word(targets(e), state_bits);
      end if;
    end loop;
    next_state <= found;
  end process;
end;
