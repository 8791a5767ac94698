-- P-AC. A byte visits the k stage tables in turn, two clocks each, and gathers the segments that end with it.
-- Then come the aggregation unit, and the CMT behind its caches and queue.
library ieee;
use ieee.std_logic_1164.all, work.common.all, work.sizes.all;

entity core is
  port (clk : in std_ulogic; header : in word(299 downto 0); told : in orders(0 to lanes - 1); said : out answers(0 to lanes - 1));
end;

architecture rtl of core is
  constant p : positive := segment_bits;
  constant d : positive := aggregate_bits;
  constant link : positive := bits(keywords + 1); -- a keyword plus one, or 0
  constant long : boolean := aggregates > 0;
  constant askers : natural := pick(long, k - 1, 0);
  constant last : positive := 2 * k + 2;
  subtype by_lane is naturals(0 to lanes - 1);
  type by_stage is array (natural range <>) of by_lane;
  constant zeros : by_lane := (others => 0);
  signal moves, advances, answered, chains : booleans(0 to lanes - 1);
  signal stage_state, stage_byte, stage_result : by_stage(0 to k - 1);
  signal oldest, full_segment, wildcard, edge, aggregate, cmt_state, cmt_segment, cmt_keyword, keyword : by_lane;
  signal segment_moves : booleans(0 to lanes * k - 1);
  signal segments : naturals(0 to lanes * k - 1);
  signal segment_words : word(lanes * k * (link + 1) - 1 downto 0);
  signal aggregate_words, chain_words : word(lanes * link - 1 downto 0);
begin
  each_stage : for i in 0 to k - 1 generate
    table : entity work.lookup generic map ("lt" & integer'image(i), i, p, 8, p)
      port map (clk, moves, stage_state(i), stage_byte(i), open, stage_result(i));
  end generate;
  wildcards : entity work.lookup generic map ("wildcards", k, d, p, d) port map (clk, moves, zeros, full_segment, open, wildcard);
  edges : entity work.lookup generic map ("edges", k + 1, d, p, d) port map (clk, moves, oldest, full_segment, open, edge);
  cmt : entity work.lookup generic map ("cmt", k + 2, d, p, keyword_bits)
    port map (clk, advances, cmt_state, cmt_segment, answered, cmt_keyword);
  of_segment : entity work.rom generic map ("segment_outputs", segment_rows, link + 1, lanes * k)
    port map (clk, segment_moves, segments, segment_words);
  of_aggregate : entity work.rom generic map ("aggregation_outputs", aggregates, link, lanes)
    port map (clk, moves, aggregate, aggregate_words);
  chain : entity work.rom generic map ("chain", keywords, link, lanes) port map (clk, chains, keyword, chain_words);

  each_lane : for l in 0 to lanes - 1 generate
    constant name : string := "lane" & integer'image(l) & "_";
    constant stored_d : natural := pick(long, d, 0);
    constant stamp_bits : positive := bits(queue_slots);
    constant cache_bits : positive := d + p + link;
    constant request_bits : positive := d + p + bits(k) + stamp_bits;
    constant queue_rows : natural := pick(askers > 0, queue_slots, 0);
    subtype stages is naturals(0 to k - 1);
    subtype caches is naturals(0 to maximum(askers, 1) - 1);
    subtype queue is naturals(0 to maximum(queue_rows, 1) - 1);
    type gathered is array (1 to last) of stages;
    -- Index i is for segments of i + 1 bytes.
    signal previous : stages := column(name & "stages", k, p + stored_d, stored_d, p);
    signal buffered : stages := column(name & "stages", k, p + stored_d, 0, stored_d);
    signal cache_state : caches := column(name & "caches", askers, cache_bits, p + link, d);
    signal cache_segment : caches := column(name & "caches", askers, cache_bits, link, p);
    signal cache_answer : caches := column(name & "caches", askers, cache_bits, 0, link);
    signal queue_state : queue := column(name & "queue", queue_rows, request_bits, request_bits - d, d);
    signal queue_segment : queue := column(name & "queue", queue_rows, request_bits, bits(k) + stamp_bits, p);
    signal queue_stage : queue := column(name & "queue", queue_rows, request_bits, stamp_bits, bits(k));
    signal queue_stamp : queue := column(name & "queue", queue_rows, request_bits, 0, stamp_bits);
    signal queued : natural range 0 to queue_slots;
    signal clock : natural range 0 to queue_slots - 1;
    -- The bytes on their way, and the requests inside the CMT.
    signal valid : booleans(1 to last);
    signal bytes : naturals(1 to last);
    signal ended : gathered;
    signal asking : booleans(1 to 2);
    signal asked_state, asked_segment, asked_stage : naturals(1 to 2);
    signal waited : naturals(1 to 3) := (others => 0);
    -- First keywords of chains: from the segments, the caches, the CMT and the aggregation unit.
    signal heads : naturals(0 to 2 * k - 1);
    signal offers : naturals(0 to 2 * k);
    signal offered : booleans(0 to 2 * k);
    signal aggregated, chained, continues, hit, shifts : boolean;
    signal turn, lag, chain_lag : natural;
  begin
    advances(l) <= told(l).free and not hit;
    moves(l) <= advances(l) and queued + askers <= queue_slots;
    shifts <= moves(l) and valid(last);
    -- With k = 1 the aggregation unit needs its own last answer, which takes two clocks.
    said(l) <= (moves(l) and not (k = 1 and long and valid(1)), not (any(valid) or any(asking) or hit) and queued = 0,
      shifts, bytes(last), hit, keyword(l), lag);

    stage_state(0)(l) <= 0;
    stage_byte(0)(l) <= folded(told(l).byte);
    later : for i in 1 to k - 1 generate
      stage_state(i)(l) <= previous(i - 1);
      stage_byte(i)(l) <= folded(bytes(2 * i));
    end generate;
    flags : for i in 0 to k - 1 generate
      segment_moves(l * k + i) <= moves(l);
      segments(l * k + i) <= ended(last - 1)(i);
    end generate;
    full_segment(l) <= stage_result(k - 1)(l);
    aggregate(l) <= pick(edge(l) > 0, edge(l), wildcard(l));
    -- The state of k bytes ago, which may not have reached the shift buffer yet.
    process (valid, buffered, aggregate)
      variable ahead : natural range 0 to 2;
    begin
      ahead := pick(valid(last - 1), 1, 0) + pick(valid(last), 1, 0);
      oldest(l) <= aggregate(l);
      for i in 0 to k - 1 loop
        if i + ahead = k - 1 then oldest(l) <= buffered(i); end if;
      end loop;
    end process;
    cmt_state(l) <= queue_state(0);
    cmt_segment(l) <= queue_segment(0);

    offers(heads'range) <= heads;
    offers(2 * k) <= pick(aggregated, field(aggregate_words, l * link, link), 0);
    each_offer : for i in offers'range generate
      offered(i) <= offers(i) > 0;
    end generate;
    turn <= first(offered);
    continues <= chained and field(chain_words, l * link, link) > 0;
    hit <= continues or any(offered);
    keyword(l) <= maximum(pick(continues, field(chain_words, l * link, link), offers(turn)), 1) - 1;
    lag <= chain_lag when continues else pick(turn = 2 * k - 1, waited(3), 0);
    chains(l) <= hit and told(l).free;

    process (clk)
      variable length : natural range 0 to queue_slots;
      variable step : natural range 0 to 1;
      variable result, asker : natural;
      variable place : caches;
      variable asks, cached : boolean;
    begin
      if rising_edge(clk) then
        if chains(l) then
          chained <= true;
          chain_lag <= lag;
          if not continues then
            for i in heads'range loop
              if turn = i then heads(i) <= 0; end if;
            end loop;
            if turn = 2 * k then aggregated <= false; end if;
          end if;
        end if;

        if moves(l) then
          valid <= told(l).take & valid(1 to last - 1);
          bytes <= told(l).byte & bytes(1 to last - 1);
          for t in 2 to last loop ended(t) <= ended(t - 1); end loop;
          ended(1) <= (others => 0);
          for i in 0 to k - 1 loop
            ended(2 * i + 3)(i) <= stage_result(i)(l);
            if valid(2 * i + 2) then previous(i) <= stage_result(i)(l); end if;
          end loop;
          aggregated <= valid(last);
        end if;

        length := queued;
        if advances(l) and askers > 0 then
          step := pick(shifts, 1, 0);
          asking <= (queued > 0, asking(1));
          asked_state <= (queue_state(0), asked_state(1));
          asked_segment <= (queue_segment(0), asked_segment(1));
          asked_stage <= (queue_stage(0), asked_stage(1));
          waited <= ((clock + queue_slots - queue_stamp(0)) mod queue_slots + step, waited(1) + step, waited(2) + step);
          length := maximum(queued, 1) - 1;
          for q in 1 to queue'high loop
            queue_state(q - 1) <= queue_state(q);
            queue_segment(q - 1) <= queue_segment(q);
            queue_stage(q - 1) <= queue_stage(q);
            queue_stamp(q - 1) <= queue_stamp(q);
          end loop;
          result := pick(answered(l), cmt_keyword(l) + 1, 0);
          for i in caches'range loop
            if asking(2) and asked_stage(2) = i then
              heads(2 * k - 1) <= result;
              cache_state(i) <= asked_state(2);
              cache_segment(i) <= asked_segment(2);
              cache_answer(i) <= result;
            end if;
          end loop;
        end if;

        if shifts then
          clock <= (clock + 1) mod queue_slots;
          buffered(0) <= aggregate(l);
          for i in 1 to k - 1 loop buffered(i) <= buffered(i - 1); end loop;
          for i in 0 to k - 1 loop heads(i) <= field(segment_words, (l * k + i) * (link + 1), link); end loop;
          place := (others => queue_slots);
          for i in askers - 1 downto 0 loop
            asks := segment_words((l * k + i) * (link + 1) + link) = '1' and buffered(i) > 0;
            cached := cache_state(i) = buffered(i) and cache_segment(i) = ended(last)(i);
            heads(k + i) <= pick(asks and cached, cache_answer(i), 0);
            place(i) := pick(asks and not cached, length, queue_slots);
            length := length + pick(asks and not cached, 1, 0);
          end loop;
          for q in 0 to queue_rows - 1 loop
            asker := k;
            for i in caches'range loop
              if place(i) = q then asker := i; end if;
            end loop;
            if asker < k then
              queue_state(q) <= buffered(asker);
              queue_segment(q) <= ended(last)(asker);
              queue_stage(q) <= asker;
              queue_stamp(q) <= (clock + 1) mod queue_slots;
            end if;
          end loop;
        end if;
        queued <= length;

        if told(l).clear then
          valid <= (others => false);
          asking <= (false, false);
          previous <= (others => 0);
          buffered <= (others => 0);
          cache_state <= (others => 0);
          heads <= (others => 0);
          queued <= 0;
          clock <= 0;
          aggregated <= false;
          chained <= false;
        end if;
      end if;
    end process;
  end generate;
end;
