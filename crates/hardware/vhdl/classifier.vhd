-- Which of Split-AC's machines a packet's header enables. All rows are compared at once.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, std.textio.all, work.common.all, work.sizes.all;

entity classifier is
  port (clk : in std_ulogic; sample : in boolean; header : in word(299 downto 0); enabled : out booleans(0 to machines - 1));
end;

architecture rtl of classifier is
  constant list_bits : positive := bits(lists);
  constant end_bits : positive := bits(machines + 1);
  subtype membership is booleans(0 to 2 ** list_bits - 1);
  type addresses is array (0 to maximum(address_ranges, 1) - 1) of word(list_bits + 255 downto 0);

  impure function load return addresses is
    file image : text open read_mode is path("address_ranges");
    variable result : addresses;
  begin
    for row in result'range loop result(row) := next_word(image, list_bits + 256); end loop;
    return result;
  end;
  impure function of_ports(low, size : natural) return naturals is
  begin
    return column("port_ranges", port_ranges, list_bits + 32, low, size);
  end;
  impure function of_sets(low, size : natural) return naturals is
  begin
    return column("rule_sets", sets, end_bits + 5 + 5 * list_bits, low, size);
  end;

  constant networks : addresses := load;
  constant port_list : naturals := of_ports(32, list_bits);
  constant port_low : naturals := of_ports(16, 16);
  constant port_high : naturals := of_ports(0, 16);
  constant machines_end : naturals := of_sets(5 * list_bits + 5, end_bits);
  constant protocols : naturals := of_sets(5 * list_bits + 1, 4);
  constant both_ways : naturals := of_sets(5 * list_bits, 1);
  constant sources : naturals := of_sets(4 * list_bits, list_bits);
  constant targets : naturals := of_sets(3 * list_bits, list_bits);
  constant source_ports : naturals := of_sets(2 * list_bits, list_bits);
  constant target_ports : naturals := of_sets(list_bits, list_bits);
  constant icmp_types : naturals := of_sets(0, list_bits);

  -- In pieces, because GHDL 2.0 synthesises a wide constant such as 2001:db8:: as zero.
  function at_most(a, b : word(127 downto 0)) return boolean is
    variable result : boolean := true;
  begin
    for i in 0 to 7 loop
      if field(a, 16 * i, 16) /= field(b, 16 * i, 16) then result := field(a, 16 * i, 16) < field(b, 16 * i, 16); end if;
    end loop;
    return result;
  end;

  -- The lists that hold an address or a port.
  function holding(address : word; number : natural) return membership is
    variable result : membership := (others => false);
  begin
    for r in networks'range loop
      if at_most(networks(r)(255 downto 128), address) and at_most(address, networks(r)(127 downto 0)) then
        result(field(networks(r), 256, list_bits)) := true;
      end if;
    end loop;
    for r in port_list'range loop
      if number >= port_low(r) and number <= port_high(r) then result(port_list(r)) := true; end if;
    end loop;
    return result;
  end;
begin
  process (clk)
    variable source, target, icmp : membership;
    variable fits : boolean;
  begin
    if rising_edge(clk) then
      if sample then
        source := holding(header(295 downto 168), field(header, 24, 16));
        target := holding(header(167 downto 40), field(header, 8, 16));
        icmp := holding(header(167 downto 40), field(header, 0, 8));
        for s in 0 to sets - 1 loop
          fits := (source(sources(s)) and source(source_ports(s)) and target(targets(s)) and target(target_ports(s)))
            or (both_ways(s) = 1
              and target(sources(s)) and target(source_ports(s)) and source(targets(s)) and source(target_ports(s)));
          fits := fits and icmp(icmp_types(s)) and (header(299 downto 296) and word(to_unsigned(protocols(s), 4))) /= "0000";
          for m in pick(s = 0, 0, machines_end(maximum(s, 1) - 1)) to machines_end(s) - 1 loop
            enabled(m) <= fits or header(299 downto 296) = "0000";
          end loop;
        end loop;
      end if;
    end if;
  end process;
end;
