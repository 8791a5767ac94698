-- Types and helpers of every design, and the reading of memory images.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, std.textio.all;

package common is
  -- Put before an image's name. Change it if your tool does not run in the folder of the images.
  constant image_folder : string := "";

  subtype word is std_ulogic_vector;
  type naturals is array (natural range <>) of natural;
  type booleans is array (natural range <>) of boolean;

  -- What a core is told, for each lane.
  type order is record
    clear : boolean; -- forget all bytes
    take : boolean;  -- the byte enters
    byte : natural range 0 to 255;
    free : boolean;  -- the reporter takes a hit in this clock
  end record;
  -- What a core answers. It shifts only while the reporter is free and no hit waits.
  type answer is record
    ready, empty : boolean;
    shift : boolean; -- this byte reaches the last stage
    byte : natural range 0 to 255;
    hit : boolean;   -- the keyword ended, but for its letter case, lag shifts ago
    keyword, lag : natural;
  end record;
  type orders is array (natural range <>) of order;
  type answers is array (natural range <>) of answer;

  function bits(n : natural) return positive;
  function pick(condition : boolean; yes, no : natural) return natural;
  function folded(byte : natural) return natural;
  function field(w : word; low, width : natural) return natural;
  -- The lowest index that is true, or 0.
  function first(flags : booleans) return natural;
  function any(flags : booleans) return boolean;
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
  begin
    return pick(byte >= 65 and byte <= 90, byte + 32, byte);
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
