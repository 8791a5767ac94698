-- A table as all lanes see it. Two lanes share a copy, and one without rows reads as zero.
library ieee;
use ieee.std_logic_1164.all, work.common.all, work.sizes.all;

entity rom is
  generic (name : string; rows : natural; width : positive; reads : positive := 1; beside : string := ""; beside_width : natural := 0);
  port (
    clk : in std_ulogic;
    address : in naturals(0 to lanes * reads - 1);
    data : out word(lanes * reads * width - 1 downto 0) := (others => '0'); -- lane 0 is lowest
    enable : in booleans(0 to lanes * reads - 1) := (others => true));
end;

architecture rtl of rom is
  constant ports : positive := minimum(lanes, 2) * reads;
  constant in_blocks : natural := pick(rows > most_logic_rows and rows * width > most_logic_bits, 1, 0);

  function of_copy(copy : natural; image : string) return string is
  begin
    if copy = 0 then return image; end if;
    return "copy" & integer'image(copy) & "_" & image;
  end;
begin
  filled : if rows > 0 generate
    each_copy : for c in 0 to (lanes - 1) / 2 generate
      table : entity work.memory generic map (in_blocks, rows, width, ports, of_copy(c, name), of_copy(c, beside), beside_width)
        port map (clk, enable(c * ports to (c + 1) * ports - 1), address(c * ports to (c + 1) * ports - 1),
          data((c + 1) * ports * width - 1 downto c * ports * width));
    end generate;
  else generate
    data <= (others => '0');
  end generate;
end;
