-- Split-AC. The CAM compares while the state table is read, and since a byte is in only one of them, the next state is
-- the OR of the two.
library ieee;
use ieee.std_logic_1164.all, work.common.all, work.sizes.all;

entity core is
  port (clk : in std_ulogic; header : in word(299 downto 0); told : in orders(0 to 0); said : out answers(0 to 0));
end;

architecture rtl of core is
  -- The byte is translated in stage 1, its codes are held in 3, the state is held in 5, and its first output in 7.
  signal stages : tokens(1 to core_stages);
  signal steps : booleans(0 to 0);
  signal row, current : word(sum(link_bits, machines) - 1 downto 0) := (others => '0');
  signal load : boolean;
  signal enabled, busy, shows, taken : booleans(0 to machines - 1);
  signal shown : naturals(0 to machines - 1);
  signal queued : answer;
begin
  queue : entity work.hit_queue generic map (row'length, machines)
    port map (clk, told(0).flush, told(0).free, stages(core_stages), row, current, load, busy, shows, shown, taken, queued);

  process (clk) begin
    if rising_edge(clk) then
      stages <= told(0).arrival & stages(1 to core_stages - 1);
      steps(0) <= stages(2).valid or stages(2).clear;
    end if;
  end process;

  by_header : if sets > 0 generate
    -- Several enabled sets may hold one keyword.
    signal reported : naturals(0 to keywords - 1) := column("reported", keywords, 1, 0, 1);
  begin
    classify : entity work.classifier port map (clk, told(0).arrival.clear, header, enabled);
    said(0) <= (queued.busy, queued.hit and reported(minimum(queued.keyword, keywords - 1)) = 0, queued.keyword, queued.stop);
    process (clk) begin
      if rising_edge(clk) then
        for i in reported'range loop
          if load then reported(i) <= 0; elsif told(0).free and queued.hit and queued.keyword = i then reported(i) <= 1; end if;
        end loop;
      end if;
    end process;
  else generate
    enabled <= (others => true);
    said(0) <= queued;
  end generate;

  each_machine : for m in 0 to machines - 1 generate
    constant name : string := "m" & integer'image(m) & "_";
    constant s : positive := state_bits(m);
    constant k : positive := code_bits(m);
    constant cam_k : natural := cam_code_bits(m);
    constant link : positive := link_bits(m);
    constant low : natural := sum(link_bits, m);
    signal translated, codes : word(k + cam_k - 1 downto 0) := (others => '0');
    signal from_table, from_cam, state : word(s - 1 downto 0) := (others => '0');
    signal head : word(link - 1 downto 0);
    signal output : word(keyword_bits + link - 1 downto 0);
    signal byte, cell, reached : naturals(0 to 0);
    signal start : boolean;
    signal cam_code, following, listed : natural;
  begin
    translation : entity work.rom generic map (name & "translation", 256, k + cam_k) port map (clk, byte, translated);
    table : entity work.rom generic map (name & "states", 2 ** (s + k), s) port map (clk, cell, from_table, steps);
    infrequent : entity work.cam generic map (name & "cam", cam_rows(m), cam_k, s, lower_bits(m))
      port map (clk, steps(0), state, cam_code, from_cam);
    pointers : entity work.rom generic map (name & "pointers", pointer_rows(m), link) port map (clk, reached, head);
    outputs : entity work.fetcher generic map (name & "lists", list_rows(m), output'length)
      port map (clk, told(0).flush, start, taken(m), listed, output, busy(m), shows(m));

    byte(0) <= stages(1).byte;
    cell(0) <= field(state, 0, s) * 2 ** k + field(codes, cam_k, k);
    cam_code <= field(codes, 0, cam_k);
    state <= from_table or from_cam;

    following <= pick(load, field(current, low, link), field(output, 0, link));
    start <= (load or taken(m)) and following /= 0;
    listed <= (following + 2 ** link - 1) mod 2 ** link;
    shown(m) <= field(output, link, keyword_bits);

    process (clk) begin
      if rising_edge(clk) then
        -- Code 0 leads to the root from every state.
        codes <= translated when enabled(m) and not stages(2).clear else (others => '0');
        reached(0) <= field(state, 0, s);
        row(low + link - 1 downto low) <= head;
      end if;
    end process;
  end generate;
end;
