-- One of P-AC's hashed memories. A displacement is read, then a slot, and the entry is held: the answer comes three
-- clocks later. Outside a loop, a fourth clock holds the slot's address too.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, work.common.all, work.sizes.all;

entity lookup is
  generic (name : string; index : natural; state_bits, letter_bits, value_bits : positive; clocks : natural range 3 to 4 := 4);
  port (
    clk : in std_ulogic;
    state, letter : in naturals(0 to lanes - 1);
    found : out booleans(0 to lanes - 1);
    value : out naturals(0 to lanes - 1)); -- 0 unless found
end;

architecture rtl of lookup is
  constant slot_bits : positive := bits(slots(index));
  constant bucket_bits : positive := bits(buckets(index));
  constant key_bits : positive := state_bits + letter_bits;
  constant width : positive := key_bits + value_bits;
  constant hashed : boolean := buckets(index) > 0;
  constant matrix_rows : natural := pick(hashed, key_bits, 0);
  constant to_slot : naturals := column(name & "_matrix", matrix_rows, bucket_bits + slot_bits, 0, slot_bits);
  constant to_bucket : naturals := column(name & "_matrix", matrix_rows, bucket_bits + slot_bits, slot_bits, bucket_bits);
  subtype key is word(key_bits - 1 downto 0);

  function hash(k : key; matrix : naturals; size : positive) return word is
    variable h : word(size - 1 downto 0) := (others => '0');
  begin
    for i in 0 to matrix_rows - 1 loop
      if k(i) = '1' then h := h xor to_word(matrix(i), size); end if;
    end loop;
    return h;
  end;

  -- XOR stays within a power of two of slots. Any other number of them takes a sum that wraps around.
  function moved(low, displacement : word) return word is
    variable total : unsigned(slot_bits + 1 downto 0);
  begin
    if wraps = 0 then return low xor displacement; end if;
    total := resize(unsigned(low), total'length) + unsigned(displacement);
    for turn in 1 to 2 loop
      if total >= slots(index) then total := total - slots(index); end if;
    end loop;
    return word(total(slot_bits - 1 downto 0));
  end;

  signal bucket, slot : naturals(0 to lanes - 1);
  signal displacements : word(lanes * slot_bits - 1 downto 0);
  signal entries : word(lanes * width - 1 downto 0);
begin
  displace : entity work.rom generic map (name & "_displacements", buckets(index), slot_bits) port map (clk, bucket, displacements);
  probe : entity work.rom generic map (name, slots(index), width) port map (clk, slot, entries);

  each_lane : for l in 0 to lanes - 1 generate
    type keys is array (0 to clocks) of key;
    signal asked : keys := (others => (others => '0'));
    signal low, displaced, held : word(slot_bits - 1 downto 0) := (others => '0');
    signal entry : word(width - 1 downto 0) := (others => '0');
  begin
    asked(0) <= to_word(state(l), state_bits) & to_word(letter(l), letter_bits);
    bucket(l) <= field(hash(asked(0), to_bucket, bucket_bits), 0, bucket_bits);
    displaced <= moved(low, displacements((l + 1) * slot_bits - 1 downto l * slot_bits));
    slot(l) <= field(displaced, 0, slot_bits) when clocks = 3 else field(held, 0, slot_bits);
    found(l) <= entry(width - 1 downto value_bits) = asked(clocks);
    value(l) <= pick(found(l), field(entry, 0, value_bits), 0);
    process (clk) begin
      if rising_edge(clk) then
        asked(1 to clocks) <= asked(0 to clocks - 1);
        low <= hash(asked(0), to_slot, slot_bits) when hashed else to_word(letter(l), slot_bits);
        held <= displaced;
        entry <= entries((l + 1) * width - 1 downto l * width);
      end if;
    end process;
  end generate;
end;
