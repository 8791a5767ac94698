-- One copy of a table, with registered reads, filled from its image. A second image may supply the low bits of each row.
-- fpga.sh puts those whose first generic is 1 in RAM blocks.
library ieee;
use ieee.std_logic_1164.all, std.textio.all, work.common.all;

entity memory is
  generic (in_blocks : natural; rows, width, ports : positive; name, beside : string; beside_width : natural);
  port (
    clk : in std_ulogic;
    enable : in booleans(0 to ports - 1);
    address : in naturals(0 to ports - 1);
    data : out word(ports * width - 1 downto 0) := (others => '0')); -- port 0 is lowest
end;

architecture rtl of memory is
  -- Rows count down, or GHDL would subtract each address from the last.
  type words is array (natural range <>) of word(width - 1 downto 0);

  impure function few_rows(file image, other : text; count : positive) return words is
    variable result : words(count - 1 downto 0);
  begin
    for row in 0 to count - 1 loop
      result(row)(width - 1 downto beside_width) := next_word(image, width - beside_width);
      if beside_width > 0 then result(row)(beside_width - 1 downto 0) := next_word(other, beside_width); end if;
    end loop;
    return result;
  end;

  -- In halves, as simulators limit the size of a variable.
  impure function many_rows(file image, other : text; count : positive) return words is
    impure function halves return words is
      constant lower : words := many_rows(image, other, count / 2);
    begin
      return many_rows(image, other, count - count / 2) & lower;
    end;
  begin
    if count = 1 or count * width <= 2 ** 16 then return few_rows(image, other, count); end if;
    return halves;
  end;

  impure function load return words is
    file image : text open read_mode is path(name);
    file other : text;
  begin
    if beside_width > 0 then file_open(other, path(beside), read_mode); end if;
    return many_rows(image, other, rows);
  end;

  -- GHDL 2.0 synthesises a constant as zero if all but its first 32 bits are. Such a memory gets a row that is never
  -- read, and so does one with a single row, on which it crashes.
  function spare_rows(table : words(rows - 1 downto 0)) return natural is
    constant zero : word(width - 1 downto 0) := (others => '0');
  begin
    if rows = 1 then return 1; end if;
    if rows * width mod 32 /= 0 or rows * width = 32 then return 0; end if;
    for row in 0 to rows - 1 - (31 + width) / width loop
      if table(row) /= zero then return 0; end if;
    end loop;
    return 1;
  end;

  constant loaded : words(rows - 1 downto 0) := load;
  constant spare : words(spare_rows(loaded) - 1 downto 0) := (others => (others => '0'));
  -- GHDL 2.0 gives a variable the direction of its first value, and a concatenation counts up.
  constant padded : words(rows + spare'length - 1 downto 0) := spare & loaded;
begin
  process (clk)
    -- Of a constant, GHDL would make a copy for each port.
    variable contents : words(padded'range) := padded;
  begin
    if rising_edge(clk) then
      for p in 0 to ports - 1 loop
        if enable(p) then
          -- A row past the end is never used, so the device spends no time on telling one.
          -- pragma translate_off
          next when address(p) >= rows;
          -- pragma translate_on
          data((p + 1) * width - 1 downto p * width) <= contents(address(p));
        end if;
      end loop;
    end if;
  end process;
end;
