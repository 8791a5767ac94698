-- Bit-split. A machine's state is the row that its memory last read; a group's hits are the AND of its vectors.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, work.common.all, work.sizes.all;

entity core is
  port (clk : in std_ulogic; header : in word(299 downto 0); told : in orders(0 to 0); said : out answers(0 to 0));
end;

architecture rtl of core is
  constant machines : positive := 8 / slice_bits;
  constant letters : positive := 2 ** slice_bits;
  -- The machines step in stage 2, their vectors are held in 4, and the AND in 5.
  signal stages : tokens(1 to core_stages);
  signal steps : booleans(0 to 0);
  signal row, current : word(sum(vector_bits, groups) - 1 downto 0) := (others => '0');
  signal load : boolean;
  signal busy, shows, taken : booleans(0 to groups - 1);
  signal shown : naturals(0 to groups - 1);
begin
  queue : entity work.hit_queue generic map (row'length, groups)
    port map (clk, told(0).flush, told(0).free, stages(core_stages), row, current, load, busy, shows, shown, taken, said(0));

  process (clk) begin
    if rising_edge(clk) then
      stages <= told(0).arrival & stages(1 to core_stages - 1);
      if folds = 1 then stages(1).byte <= folded(told(0).arrival.byte); end if;
      steps(0) <= stages(1).valid or stages(1).clear;
    end if;
  end process;

  each_group : for g in 0 to groups - 1 generate
    constant name : string := "g" & integer'image(g) & "_";
    constant low : natural := sum(vector_bits, g);
    subtype vector is word(vector_bits(g) - 1 downto 0);
    type vectors is array (0 to machines - 1) of vector;
    signal partial : vectors := (others => (others => '0'));
    signal remaining : booleans(0 to vector'high);
    signal number : word(keyword_bits - 1 downto 0);
    signal start, fetching : boolean;
    signal member : natural;
  begin
    each_machine : for m in 0 to machines - 1 generate
      constant prefix : string := name & "m" & integer'image(m);
      constant rows : positive := machine_rows(g * machines + m);
      constant s : positive := bits(rows);
      signal data : word(letters * s + vector'high downto 0);
      signal state : naturals(0 to 0);
    begin
      table : entity work.rom generic map (prefix & "_next", rows, data'length, 1, prefix & "_vectors", vector'length)
        port map (clk, state, data, steps);
      process (data, stages(2)) begin
        state(0) <= 0;
        for c in 0 to letters - 1 loop
          if stages(2).byte / letters ** m mod letters = c and not stages(2).clear then
            state(0) <= field(data, vector'length + c * s, s);
          end if;
        end loop;
      end process;
      partial(m) <= data(vector'range) when rising_edge(clk);
    end generate;

    numbers : entity work.fetcher generic map (name & "numbers", members(g), keyword_bits)
      port map (clk, told(0).flush, start, taken(g), member, number, fetching, shows(g));
    shown(g) <= field(number, 0, keyword_bits);

    process (clk)
      variable agreed : vector;
    begin
      if rising_edge(clk) then
        agreed := partial(0);
        for m in 1 to machines - 1 loop agreed := agreed and partial(m); end loop;
        row(low + vector'high downto low) <= agreed;

        member <= first(remaining);
        start <= any(remaining) and not (start or fetching);
        busy(g) <= load or any(remaining) or fetching;
        for i in remaining'range loop
          if load then remaining(i) <= current(low + i) = '1'; end if;
          if told(0).flush or (start and member = i) then remaining(i) <= false; end if;
        end loop;
      end if;
    end process;
  end generate;
end;
