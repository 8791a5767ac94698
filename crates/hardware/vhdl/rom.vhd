-- A memory with registered reads, filled from its image. One without rows reads as zero.
library ieee;
use ieee.std_logic_1164.all, std.textio.all, work.common.all;

entity rom is
  generic (name : string; rows : natural; width : positive; ports : positive := 1);
  port (
    clk : in std_ulogic;
    enable : in booleans(0 to ports - 1);
    address : in naturals(0 to ports - 1);
    data : out word(ports * width - 1 downto 0) := (others => '0')); -- port 0 is lowest
end;

architecture rtl of rom is
  type words is array (natural range <>) of word(width - 1 downto 0);

  impure function few_rows(file image : text; count : positive) return words is
    variable result : words(0 to count - 1);
  begin
    for row in result'range loop
      result(row) := next_word(image, width);
    end loop;
    return result;
  end;

  -- In halves, as simulators limit the size of a variable.
  impure function many_rows(file image : text; count : positive) return words is
    impure function halves return words is
      constant lower : words := many_rows(image, count / 2);
    begin
      return lower & many_rows(image, count - count / 2);
    end;
  begin
    if count = 1 or count * width <= 2 ** 16 then return few_rows(image, count); end if;
    return halves;
  end;

  impure function load return words is
    file image : text open read_mode is path(name);
  begin
    return many_rows(image, rows);
  end;

  -- GHDL 2.0 synthesises a constant as zero if all but its first 32 bits are. Such a memory gets a row that is never read.
  function padded(memory : words) return words is
    constant zero : words(0 to 0) := (0 => (others => '0'));
    constant spare : words(0 to 0) := (0 => (others => '1'));
  begin
    if rows * width mod 32 /= 0 or rows * width = 32 then return memory; end if;
    for row in (31 + width) / width to rows - 1 loop
      if memory(memory'low + row) /= zero(0) then return memory; end if;
    end loop;
    return memory & spare;
  end;
begin
  filled : if rows > 0 generate
    constant memory : words := padded(load);
  begin
    each_port : for p in 0 to ports - 1 generate
      process (clk) begin
        if rising_edge(clk) then
          if enable(p) and address(p) < rows then
            data((p + 1) * width - 1 downto p * width) <= memory(address(p));
          end if;
        end if;
      end process;
    end generate;
  else generate
    data <= (others => '0');
  end generate;
end;
