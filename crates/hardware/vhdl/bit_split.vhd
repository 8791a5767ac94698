-- Bit-split. A machine's state is the row that its memory last read; a group's hits are the AND of its vectors.
library ieee;
use ieee.std_logic_1164.all, work.common.all, work.sizes.all;

entity core is
  port (clk : in std_ulogic; header : in word(299 downto 0); told : in orders(0 to 0); said : out answers(0 to 0));
end;

architecture rtl of core is
  constant machines : positive := 8 / slice_bits;
  constant letters : positive := 2 ** slice_bits;
  signal valid, advance, stepped : boolean;
  signal byte, letter : natural range 0 to 255;
  signal steps : booleans(0 to 0);
  signal busy, shows : booleans(0 to groups - 1);
  signal shown : naturals(0 to groups - 1);
  signal turn : natural;
begin
  -- The groups' hits queue by priority, and the input waits for the last.
  advance <= told(0).free and not any(busy);
  turn <= first(shows);
  said(0) <= (advance, not (valid or any(busy)), advance and valid, byte, any(shows), shown(turn), 0);
  letter <= pick(folds = 1, folded(byte), byte);
  steps(0) <= (advance and valid) or told(0).clear;

  process (clk) begin
    if rising_edge(clk) then
      if advance or told(0).clear then
        valid <= told(0).take;
        byte <= told(0).byte;
      end if;
      stepped <= advance and valid and not told(0).clear;
    end if;
  end process;

  each_group : for g in 0 to groups - 1 generate
    constant name : string := "g" & integer'image(g) & "_";
    subtype vector is word(vector_bits(g) - 1 downto 0);
    type vectors is array (0 to machines - 1) of vector;
    constant none : vector := (others => '0');
    signal partial : vectors;
    signal waiting, remaining : vector := none;
    signal fetches : booleans(0 to 0);
    signal member : naturals(0 to 0);
    signal number : word(keyword_bits - 1 downto 0);
    signal held : boolean;
  begin
    each_machine : for m in 0 to machines - 1 generate
      constant prefix : string := name & "m" & integer'image(m);
      constant rows : positive := machine_rows(g * machines + m);
      constant s : positive := bits(rows);
      signal row : word(letters * s - 1 downto 0);
      signal state : naturals(0 to 0);
    begin
      pointers : entity work.rom generic map (prefix & "_next", rows, letters * s) port map (clk, steps, state, row);
      matches : entity work.rom generic map (prefix & "_vectors", rows, vector'length) port map (clk, steps, state, partial(m));
      process (row, letter, told) begin
        state(0) <= 0;
        for c in 0 to letters - 1 loop
          if letter / letters ** m mod letters = c and not told(0).clear then state(0) <= field(row, c * s, s); end if;
        end loop;
      end process;
    end generate;

    numbers : entity work.rom generic map (name & "numbers", members(g), keyword_bits) port map (clk, fetches, member, number);
    process (partial, stepped, remaining)
      variable agreed : vector;
    begin
      agreed := partial(0);
      for m in 1 to machines - 1 loop agreed := agreed and partial(m); end loop;
      if not stepped then agreed := remaining; end if;
      waiting <= agreed;
      member(0) <= 0;
      for i in vector'range loop
        if agreed(i) = '1' then member(0) <= i; end if;
      end loop;
    end process;
    held <= shows(g) and not (told(0).free and turn = g);
    fetches(0) <= waiting /= none and not held;
    busy(g) <= waiting /= none or shows(g);
    shown(g) <= field(number, 0, keyword_bits);

    process (clk) begin
      if rising_edge(clk) then
        remaining <= waiting;
        for i in vector'range loop
          if told(0).clear or (fetches(0) and member(0) = i) then remaining(i) <= '0'; end if;
        end loop;
        shows(g) <= (fetches(0) or held) and not told(0).clear;
      end if;
    end process;
  end generate;
end;
