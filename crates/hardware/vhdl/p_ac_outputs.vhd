-- P-AC's source for the hit queue. A row has a slot for each way in which a keyword can end: the first of a chain, plus
-- one, or a request for the CMT. They are served one by one.
library ieee;
use ieee.std_logic_1164.all, work.common.all, work.sizes.all;

entity outputs is
  generic (heads : positive; requests : natural; slot_bits : positive);
  port (
    clk : in std_ulogic;
    told : in orders(0 to lanes - 1);
    stages : in tokens(0 to lanes - 1);
    rows : in word(lanes * (heads + requests) * slot_bits - 1 downto 0);
    -- The caches: each stage's latest request that had no answer.
    misses : out word(lanes * k * slot_bits - 1 downto 0) := (others => '0');
    said : out answers(0 to lanes - 1));
end;

architecture rtl of outputs is
  constant link : positive := bits(keywords + 1);
  constant count : positive := heads + requests;
  constant width : positive := count * slot_bits;
  signal state, segment, answer_keyword, keyword : naturals(0 to lanes - 1);
  signal answered : booleans(0 to lanes - 1);
  signal chain_words : word(lanes * link - 1 downto 0);
begin
  cmt : entity work.lookup generic map ("cmt", k + 2, aggregate_bits, segment_bits, keyword_bits)
    port map (clk, state, segment, answered, answer_keyword);
  chain : entity work.rom generic map ("chain", keywords, link) port map (clk, keyword, chain_words);

  each_lane : for l in 0 to lanes - 1 generate
    signal current : word(width - 1 downto 0);
    signal caches : word(k * slot_bits - 1 downto 0) := (others => '0');
    signal pending, turn : booleans(0 to count - 1);
    signal slot : word(slot_bits - 1 downto 0) := (others => '0');
    signal following : word(link - 1 downto 0) := (others => '0');
    signal load, serving, chosen, held, found, walks : boolean;
    signal answer_held, upcoming : natural;
    signal asking : booleans(1 to 5);
    signal chaining : booleans(1 to 2);
    signal busy, shows, taken : booleans(0 to 0);
  begin
    queue : entity work.hit_queue generic map (width, 1)
      port map (clk, told(l).flush, told(l).free, stages(l), rows((l + 1) * width - 1 downto l * width), current, load,
        busy, shows, keyword(l to l), taken, said(l));
    misses((l + 1) * caches'length - 1 downto l * caches'length) <= caches;
    busy(0) <= serving or any(pending);
    state(l) <= field(slot, segment_bits, aggregate_bits);
    segment(l) <= field(slot, 0, segment_bits);

    process (clk)
      variable picked : word(slot'range);
      variable linked : natural; -- the keyword to show next, plus one
    begin
      if rising_edge(clk) then
        chosen <= not serving and any(pending);
        if not serving then
          serving <= any(pending);
          turn <= lowest(pending);
        end if;
        picked := (others => '0');
        for i in pending'range loop
          if turn(i) then picked := picked or current((i + 1) * slot_bits - 1 downto i * slot_bits); end if;
          if load then pending(i) <= (or current((i + 1) * slot_bits - 1 downto i * slot_bits)) = '1'; end if;
          if told(l).flush or (chosen and turn(i)) then pending(i) <= false; end if;
        end loop;
        slot <= picked;
        held <= chosen;

        asking <= (held and not any(turn(0 to heads - 1))) & asking(1 to 4);
        found <= answered(l);
        answer_held <= answer_keyword(l);
        chaining <= (false, chaining(1));
        following <= chain_words((l + 1) * link - 1 downto l * link);
        -- The chain goes on once the keyword has been taken and its successor read.
        if chaining(2) then walks <= true; end if;
        if taken(0) then shows(0) <= false; end if;

        linked := 0;
        if held and any(turn(0 to heads - 1)) then
          linked := field(slot, 0, link);
        elsif asking(5) and found then
          linked := (answer_held + 1) mod 2 ** link;
        elsif asking(5) then
          serving <= false;
          for i in 0 to requests - 1 loop
            if turn(heads + i) then caches((i + 1) * slot_bits - 1 downto i * slot_bits) <= slot; end if;
          end loop;
        elsif walks and not shows(0) then
          walks <= false;
          linked := field(following, 0, link);
          serving <= linked /= 0;
        end if;
        upcoming <= linked;
        if upcoming /= 0 then
          keyword(l) <= (upcoming - 1) mod 2 ** keyword_bits;
          shows(0) <= true;
          chaining(1) <= true;
        end if;

        if told(l).flush then
          serving <= false;
          walks <= false;
          shows(0) <= false;
          asking <= (others => false);
        end if;
      end if;
    end process;
  end generate;
end;
