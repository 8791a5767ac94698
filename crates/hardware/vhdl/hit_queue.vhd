-- Where the pipeline ends. A byte's row is zero unless something ends there, and the others wait here. For one row at a
-- time the core's sources look up its keywords, which leave one by one. The top level sees to it that there is room.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, work.common.all, work.sizes.all;

entity hit_queue is
  generic (width, sources : positive);
  port (
    clk : in std_ulogic;
    flush, free : in boolean;
    arrival : in token;
    row : in word(width - 1 downto 0);
    current : out word(width - 1 downto 0) := (others => '0');
    load : out boolean;                        -- there is a new current row
    busy, shows : in booleans(0 to sources - 1); -- busy from the clock after load until its last keyword is taken
    shown : in naturals(0 to sources - 1);
    taken : out booleans(0 to sources - 1);
    said : out answer);
end;

architecture rtl of hit_queue is
  type rows is array (0 to queue_rows - 1) of word(width + 31 downto 0);
  signal queue : rows := (others => (others => '0'));
  signal head, tail : unsigned(bits(queue_rows) - 1 downto 0) := (others => '0');
  signal entering : word(width - 1 downto 0) := (others => '0');
  signal filled : booleans(0 to (width - 1) / 16);
  signal valid, working, occupied, turning, hit : boolean;
  signal position, current_stop, stop : unsigned(31 downto 0) := (others => '0');
  signal keyword : word(keyword_bits - 1 downto 0) := (others => '0');
begin
  said <= (head /= tail, hit, field(keyword, 0, keyword_bits), stop);

  process (clk)
    variable oldest : word(width + 31 downto 0);
    variable chosen : word(keyword'range);
  begin
    if rising_edge(clk) then
      valid <= arrival.valid;
      entering <= row;
      for i in filled'range loop
        filled(i) <= (or row(minimum(16 * i + 15, width - 1) downto 16 * i)) = '1';
      end loop;
      if arrival.valid then position <= position + 1; end if;
      if arrival.clear then position <= (others => '0'); end if;
      -- Every row is written, so that only the tail waits to hear whether it counts.
      queue(to_integer(tail)) <= entering & word(position);
      if valid and any(filled) then tail <= tail + 1; end if;

      oldest := queue(to_integer(head));
      current <= oldest(width + 31 downto 32);
      current_stop <= unsigned(oldest(31 downto 0));
      load <= head /= tail and not working;
      occupied <= load or any(busy) or turning or hit;
      if not working then
        working <= head /= tail;
      elsif not load and not occupied then
        working <= false;
        head <= head + 1;
      end if;

      taken <= (others => false);
      turning <= false;
      if free then hit <= false; end if;
      if turning then
        chosen := (others => '0');
        for s in taken'range loop
          if taken(s) then chosen := chosen or to_word(shown(s), keyword_bits); end if;
        end loop;
        keyword <= chosen;
        stop <= current_stop;
        hit <= true;
      elsif free or not hit then
        taken <= lowest(shows);
        turning <= any(shows);
      end if;

      if flush then
        head <= (others => '0');
        tail <= (others => '0');
        working <= false;
        hit <= false;
      end if;
    end if;
  end process;
end;
