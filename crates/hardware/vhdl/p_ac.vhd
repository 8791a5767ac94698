-- P-AC. A byte visits the k stage tables in turn, five clocks each, and gathers the segments that end with it.
-- Then comes the aggregation unit, whose loop has k clocks to spare and takes four.
library ieee;
use ieee.std_logic_1164.all, work.common.all, work.sizes.all;

entity core is
  port (clk : in std_ulogic; header : in word(299 downto 0); told : in orders(0 to lanes - 1); said : out answers(0 to lanes - 1));
end;

architecture rtl of core is
  constant p : positive := segment_bits;
  constant d : positive := aggregate_bits;
  constant link : positive := bits(keywords + 1); -- a keyword plus one, or 0
  constant askers : natural := pick(aggregates > 0, k - 1, 0);
  constant slot_bits : positive := maximum(link, d + p);
  constant slot_count : positive := k + 1 + askers;
  -- The stage in which the full segment is known, and the one in which the aggregation state is.
  constant full : positive := 5 * k + 1;
  constant joined : positive := full + 5;
  subtype slot is word(slot_bits - 1 downto 0);
  type slot_list is array (natural range <>) of slot;
  subtype by_lane is naturals(0 to lanes - 1);
  type by_stage is array (natural range <>) of by_lane;
  constant zeros : by_lane := (others => 0);
  signal stage_state, stage_byte, stage_result : by_stage(0 to k - 1);
  signal full_segment, edge_segment, oldest, wildcard, edge, aggregate : by_lane;
  signal segments : naturals(0 to lanes * k - 1);
  signal misses : word(lanes * k * slot_bits - 1 downto 0);
  signal segment_words : word(lanes * k * (link + 1) - 1 downto 0);
  signal aggregate_words : word(lanes * link - 1 downto 0);
  signal rows : word(lanes * slot_count * slot_bits - 1 downto 0) := (others => '0');
  signal last : tokens(0 to lanes - 1);
begin
  each_stage : for i in 0 to k - 1 generate
    table : entity work.lookup generic map ("lt" & integer'image(i), i, p, 8, p)
      port map (clk, stage_state(i), stage_byte(i), open, stage_result(i));
  end generate;
  wildcards : entity work.lookup generic map ("wildcards", k, d, p, d) port map (clk, zeros, full_segment, open, wildcard);
  edges : entity work.lookup generic map ("edges", k + 1, d, p, d, 3) port map (clk, oldest, edge_segment, open, edge);
  of_segment : entity work.rom generic map ("segment_outputs", segment_rows, link + 1, k) port map (clk, segments, segment_words);
  of_aggregate : entity work.rom generic map ("aggregation_outputs", aggregates, link) port map (clk, aggregate, aggregate_words);
  sources : entity work.outputs generic map (k + 1, askers, slot_bits) port map (clk, told, last, rows, misses, said);

  each_lane : for l in 0 to lanes - 1 generate
    -- Index i is for segments of i + 1 bytes.
    subtype by_length is naturals(0 to k - 1);
    type history is array (natural range <>) of by_length;
    signal stages : tokens(1 to core_stages);
    signal ended : history(1 to joined);
    signal previous, buffered : by_length;
    signal asked, requests : slot_list(0 to k - 1) := (others => (others => '0'));
    signal worth_asking : booleans(0 to k - 1);
    signal flagged : word(k * (link + 1) - 1 downto 0) := (others => '0');
    signal joined_row : word(slot_count * slot_bits - 1 downto 0) := (others => '0');
    signal fallback : natural;
    signal ahead : natural range 0 to 3;
  begin
    rows((l + 1) * joined_row'length - 1 downto l * joined_row'length) <= joined_row;
    last(l) <= stages(core_stages);
    each_length : for i in 0 to k - 1 generate
      stage_state(i)(l) <= pick(i = 0, 0, previous(maximum(i, 1) - 1));
      stage_byte(i)(l) <= stages(5 * i + 1).byte;
      segments(l * k + i) <= ended(joined)(i);
    end generate;
    full_segment(l) <= ended(full)(k - 1);
    edge_segment(l) <= ended(full + 2)(k - 1);
    aggregate(l) <= buffered(0);
    -- The state of k bytes ago: the bytes that are ahead in the loop have not reached the shift buffer yet.
    process (ahead, buffered) begin
      oldest(l) <= buffered(k - 1);
      for count in 1 to minimum(3, k - 1) loop
        if ahead = count then oldest(l) <= buffered(k - 1 - count); end if;
      end loop;
    end process;

    process (clk)
      variable row : slot_list(0 to slot_count - 1);
    begin
      if rising_edge(clk) then
        stages <= told(l).arrival & stages(1 to core_stages - 1);
        stages(1).byte <= folded(told(l).arrival.byte);
        ended(1) <= (others => 0);
        ended(2 to joined) <= ended(1 to joined - 1);
        for i in 0 to k - 1 loop
          ended(5 * i + 6)(i) <= stage_result(i)(l);
          if stages(5 * i + 6).valid then previous(i) <= ended(5 * i + 6)(i); end if;
          if stages(5 * i + 6).clear then previous(i) <= 0; end if;
        end loop;

        fallback <= wildcard(l);
        ahead <= pick(stages(full + 2).valid, 1, 0) + pick(stages(full + 3).valid, 1, 0) + pick(stages(full + 4).valid, 1, 0);
        if stages(joined).valid then
          buffered(0) <= pick(edge(l) /= 0, edge(l), fallback);
          for i in 1 to k - 1 loop buffered(i) <= buffered(i - 1); end loop;
        end if;
        if stages(full + 2).clear then buffered <= (others => 0); end if;

        flagged <= segment_words((l + 1) * flagged'length - 1 downto l * flagged'length);
        for i in 0 to k - 1 loop row(i) := to_word(field(flagged, i * (link + 1), link), slot_bits); end loop;
        row(k) := to_word(field(aggregate_words, l * link, link), slot_bits);
        requests <= asked;
        for i in 0 to askers - 1 loop
          asked(i) <= to_word(buffered(i), slot_bits - p) & to_word(ended(joined)(i), p);
          worth_asking(i) <= field(asked(i), p, d) /= 0
            and asked(i) /= misses((l * k + i + 1) * slot_bits - 1 downto (l * k + i) * slot_bits);
          row(k + 1 + i) := (others => '0');
          if worth_asking(i) and flagged(i * (link + 1) + link) = '1' then row(k + 1 + i) := requests(i); end if;
        end loop;
        for i in row'range loop joined_row((i + 1) * slot_bits - 1 downto i * slot_bits) <= row(i); end loop;
      end if;
    end process;
  end generate;
end;
