-- Split-AC. Stage 1 translates, stage 2 looks up the table and the CAM, stage 3 selects and reads the outputs.
library ieee;
use ieee.std_logic_1164.all, work.common.all, work.sizes.all;

entity core is
  port (clk : in std_ulogic; header : in word(299 downto 0); told : in orders(0 to 0); said : out answers(0 to 0));
end;

architecture rtl of core is
  signal valid : booleans(1 to 2);
  signal bytes : naturals(1 to 2);
  signal advance, repeated : boolean;
  signal enabled, busy, shows : booleans(0 to machines - 1);
  signal shown : naturals(0 to machines - 1);
  signal turn, keyword : natural;
begin
  -- The machines' hits queue by priority, and the stages wait for the last.
  advance <= told(0).free and not any(busy);
  turn <= first(shows);
  keyword <= shown(turn);
  said(0) <= (advance, not (any(valid) or any(busy)), advance and valid(2), bytes(2), any(shows) and not repeated, keyword, 0);

  process (clk) begin
    if rising_edge(clk) then
      if advance then
        valid <= (told(0).take, valid(1));
        bytes <= (told(0).byte, bytes(1));
      end if;
      if told(0).clear then valid <= (false, false); end if;
    end if;
  end process;

  by_header : if sets > 0 generate
    -- Several enabled sets may hold one keyword.
    signal reported : naturals(0 to keywords - 1) := column("reported", keywords, 1, 0, 1);
  begin
    classify : entity work.classifier port map (clk, told(0).clear, header, enabled);
    repeated <= reported(minimum(keyword, keywords - 1)) = 1;
    process (clk) begin
      if rising_edge(clk) then
        for i in reported'range loop
          if advance then reported(i) <= 0; elsif told(0).free and said(0).hit and keyword = i then reported(i) <= 1; end if;
        end loop;
      end if;
    end process;
  else generate
    enabled <= (others => true);
    repeated <= false;
  end generate;

  each_machine : for m in 0 to machines - 1 generate
    constant name : string := "m" & integer'image(m) & "_";
    constant s : positive := state_bits(m);
    constant k : positive := code_bits(m);
    constant cam_k : natural := cam_code_bits(m);
    constant lower : positive := lower_bits(m);
    constant upper : natural := s - lower;
    constant link : positive := bits(list_rows(m) + 1);
    constant tags : naturals := column(name & "cam_tags", cam_rows(m), lower + cam_k, 0, lower + cam_k);
    signal codes : word(k + cam_k - 1 downto 0);
    signal from_table : word(s - 1 downto 0);
    signal from_cam : word(s + upper - 1 downto 0);
    signal head : word(link - 1 downto 0);
    signal output : word(keyword_bits + link - 1 downto 0);
    signal translates, steps, selects, fetches : booleans(0 to 0);
    signal byte, cell, entry, state, listed : naturals(0 to 0);
    signal tag_fits, cam_hit, moved, has_head, starts, taken : boolean;
    signal asked_upper : natural range 0 to 2 ** upper - 1;
  begin
    translation : entity work.rom generic map (name & "translation", 256, k + cam_k) port map (clk, translates, byte, codes);
    table : entity work.rom generic map (name & "states", 2 ** (s + k), s) port map (clk, steps, cell, from_table);
    cam_data : entity work.rom generic map (name & "cam_data", cam_rows(m), s + upper) port map (clk, steps, entry, from_cam);
    pointers : entity work.rom generic map (name & "pointers", pointer_rows(m), link) port map (clk, selects, state, head);
    outputs : entity work.rom generic map (name & "lists", list_rows(m), keyword_bits + link) port map (clk, fetches, listed, output);

    translates(0) <= told(0).take and enabled(m);
    byte(0) <= told(0).byte;
    steps(0) <= advance and valid(1) and enabled(m);
    cell(0) <= state(0) * 2 ** k + field(codes, cam_k, k);
    cam : process (state, codes)
      variable tag : natural;
    begin
      tag := state(0) mod 2 ** lower * 2 ** cam_k + field(codes, 0, cam_k);
      tag_fits <= false;
      entry(0) <= 0;
      for e in 0 to cam_rows(m) - 1 loop
        if tags(e) = tag then
          tag_fits <= true;
          entry(0) <= e;
        end if;
      end loop;
    end process;
    -- The table's column 0 is the root, so a miss needs no case of its own.
    state(0) <= 0 when not moved else
      field(from_cam, upper, s) when cam_hit and field(from_cam, 0, upper) = asked_upper else
      field(from_table, 0, s);
    selects(0) <= advance and valid(2) and enabled(m);

    starts <= has_head and field(head, 0, link) > 0;
    taken <= shows(m) and told(0).free and turn = m;
    fetches(0) <= starts or (taken and field(output, 0, link) > 0);
    listed(0) <= maximum(pick(starts, field(head, 0, link), field(output, 0, link)), 1) - 1;
    busy(m) <= starts or shows(m);
    shown(m) <= field(output, link, keyword_bits);

    process (clk) begin
      if rising_edge(clk) then
        if steps(0) then
          moved <= true;
          cam_hit <= tag_fits;
          asked_upper <= state(0) / 2 ** lower;
        end if;
        has_head <= selects(0) and not told(0).clear;
        shows(m) <= (fetches(0) or (shows(m) and not taken)) and not told(0).clear;
        if told(0).clear then moved <= false; end if;
      end if;
    end process;
  end generate;
end;
