-- One of P-AC's hashed memories. The answer comes two enabled clocks later: a displacement is read, then a slot.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, work.common.all, work.sizes.all;

entity lookup is
  generic (name : string; index : natural; state_bits, letter_bits, value_bits : positive);
  port (
    clk : in std_ulogic;
    enable : in booleans(0 to lanes - 1);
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
    variable h : unsigned(size - 1 downto 0) := (others => '0');
  begin
    for i in 0 to matrix_rows - 1 loop
      if k(i) = '1' then h := h xor to_unsigned(matrix(i), size); end if;
    end loop;
    return word(h);
  end;

  signal bucket, slot : naturals(0 to lanes - 1);
  signal displacements : word(lanes * slot_bits - 1 downto 0);
  signal entries : word(lanes * width - 1 downto 0);
begin
  displace : entity work.rom generic map (name & "_displacements", buckets(index), slot_bits, lanes)
    port map (clk, enable, bucket, displacements);
  probe : entity work.rom generic map (name, slots(index), width, lanes) port map (clk, enable, slot, entries);

  each_lane : for l in 0 to lanes - 1 generate
    constant empty : word(width - 1 downto 0) := (others => '0');
    signal entry : word(width - 1 downto 0) := empty;
    signal asked, probed, compared : key := (others => '0');
  begin
    asked <= word(to_unsigned(state(l), state_bits)) & word(to_unsigned(letter(l), letter_bits));
    bucket(l) <= to_integer(unsigned(hash(asked, to_bucket, bucket_bits)));
    slot(l) <= field(probed, 0, letter_bits) when not hashed else
      to_integer(unsigned(hash(probed, to_slot, slot_bits) xor displacements((l + 1) * slot_bits - 1 downto l * slot_bits)));
    entry <= entries((l + 1) * width - 1 downto l * width);
    found(l) <= entry(width - 1 downto value_bits) = compared and entry /= empty;
    value(l) <= pick(found(l), field(entry, 0, value_bits), 0);
    process (clk) begin
      if rising_edge(clk) then
        if enable(l) then
          probed <= asked;
          compared <= probed;
        end if;
      end if;
    end process;
  end generate;
end;
