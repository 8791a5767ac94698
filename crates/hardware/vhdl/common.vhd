-- Types and helpers of every design, and the reading of memory images.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, std.textio.all;

package common is
  -- Put before an image's name. Change it if your tool does not run in the folder of the images.
  constant image_folder : string := "";

  subtype word is std_ulogic_vector;
  type naturals is array (natural range <>) of natural;
  type booleans is array (natural range <>) of boolean;

  -- What travels down a pipeline, one stage on every clock. Nothing there ever waits.
  type token is record
    clear : boolean; -- forget all bytes
    valid : boolean; -- there is a byte
    byte : natural range 0 to 255;
  end record;
  -- What a core is told, for each lane.
  type order is record
    arrival : token;
    flush : boolean; -- drop all hits
    free : boolean;  -- the reporter takes a hit in this clock
  end record;
  type answer is record
    busy : boolean; -- a hit is queued or offered
    hit : boolean;  -- the keyword ends at stop, but for its letter case
    keyword : natural;
    stop : unsigned(31 downto 0);
  end record;
  type tokens is array (natural range <>) of token;
  type orders is array (natural range <>) of order;
  type answers is array (natural range <>) of answer;

  function bits(n : natural) return positive;
  function pick(condition : boolean; yes, no : natural) return natural;
  function folded(byte : natural) return natural;
  function field(w : word; low, width : natural) return natural;
  -- The lowest index that is true, or 0.
  function first(flags : booleans) return natural;
  function any(flags : booleans) return boolean;
  -- The same flags with only the lowest of them true.
  function lowest(flags : booleans) return booleans;
  function to_word(value : natural; width : positive) return word;
  -- Of the first so many values.
  function sum(values : naturals; count : natural) return natural;
  function path(name : string) return string;
  impure function next_word(file image : text; width : positive) return word;
  -- One field of each row of an image; zeros if the image has no bits.
  impure function column(name : string; rows, width, low, size : natural) return naturals;
end;

package body common is
  function bits(n : natural) return positive is
  begin
    for b in 1 to 30 loop
      if 2 ** b >= n then return b; end if;
    end loop;
    return 31;
  end;

  function pick(condition : boolean; yes, no : natural) return natural is
  begin
    if condition then return yes; end if;
    return no;
  end;

  function folded(byte : natural) return natural is
    constant letters : word(31 downto 0) := x"07FFFFFE";
  begin
    -- By its bits, since a comparison would take a carry chain.
    if byte / 32 = 2 and letters(byte mod 32) = '1' then return byte mod 32 + 96; end if;
    return byte;
  end;

  function field(w : word; low, width : natural) return natural is
  begin
    if width = 0 then return 0; end if;
    return to_integer(unsigned(w(low + width - 1 downto low)));
  end;

  function first(flags : booleans) return natural is
    variable found : natural := 0;
  begin
    for i in flags'high downto flags'low loop
      if flags(i) then found := i; end if;
    end loop;
    return found;
  end;

  function any(flags : booleans) return boolean is
    variable found : boolean := false;
  begin
    for i in flags'range loop
      found := found or flags(i);
    end loop;
    return found;
  end;

  function lowest(flags : booleans) return booleans is
    variable result : booleans(flags'range);
    variable found : boolean := false;
  begin
    for i in flags'range loop
      result(i) := flags(i) and not found;
      found := found or flags(i);
    end loop;
    return result;
  end;

  function to_word(value : natural; width : positive) return word is
  begin
    return word(resize(to_unsigned(value, 31), width));
  end;

  function sum(values : naturals; count : natural) return natural is
    variable total : natural := 0;
  begin
    for i in 0 to count - 1 loop total := total + values(i); end loop;
    return total;
  end;

  function path(name : string) return string is
  begin
    return image_folder & name & ".mem";
  end;

  impure function next_word(file image : text; width : positive) return word is
    variable row : line;
    variable w : word(width - 1 downto 0);
  begin
    readline(image, row);
    hread(row, w);
    deallocate(row);
    return w;
  end;

  impure function column(name : string; rows, width, low, size : natural) return naturals is
    file image : text;
    variable w : word(maximum(width, 1) - 1 downto 0);
    variable values : naturals(0 to maximum(rows, 1) - 1) := (others => 0);
  begin
    if rows * width > 0 then
      file_open(image, path(name), read_mode);
      for row in values'range loop
        w := next_word(image, width);
        values(row) := field(w, low, size);
      end loop;
      file_close(image);
    end if;
    return values;
  end;
end;
