-- Plays bench.txt to every lane, and fails unless exactly its matches come out. The first pass runs at full speed;
-- the second pauses both handshakes at random.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, ieee.math_real.uniform, std.textio.all;
use work.common.all, work.sizes.all;

entity bench is
  generic (passes : positive := 2);
end;

architecture test of bench is
  signal clk : std_ulogic := '0';
  signal reset : std_ulogic := '1';
  signal in_valid, in_start, in_ready, idle, match_valid, match_ready : word(lanes - 1 downto 0) := (others => '0');
  signal in_byte : word(8 * lanes - 1 downto 0) := (others => '0');
  type header_words is array (0 to lanes - 1) of word(299 downto 0);
  signal headers : header_words := (others => (others => '0'));
  signal match_keyword : word(keyword_bits * lanes - 1 downto 0);
  signal match_start, match_end : word(32 * lanes - 1 downto 0);
  signal running : booleans(0 to lanes - 1) := (others => true);
begin
  clk <= not clk after 5 ns when any(running);
  reset <= '0' after 12 ns;
  circuit : entity work.matcher port map (clk, reset, in_valid, in_start, in_byte, headers(0), in_ready, idle,
    match_valid, match_ready, match_keyword, match_start, match_end);

  each_lane : for l in 0 to lanes - 1 generate
    process
      type match is record
        keyword, start, stop : natural;
        seen : boolean;
      end record;
      type matches is array (natural range <>) of match;
      type expectation is access matches;
      file script : text;
      variable row, printed : line;
      variable expected : expectation;
      variable got : match;
      variable header : word(299 downto 0);
      variable byte : word(7 downto 0);
      variable patience, packet, size, count, sent, at, from, waited, clocks, bytes, total : natural;
      variable offering : boolean;
      variable seed, other_seed : positive := l + 1;

      impure function willing(pass : positive) return boolean is
        variable chance : real;
      begin
        uniform(seed, other_seed, chance);
        return pass = 1 or chance < 0.7;
      end;
      impure function show(m : match) return string is
      begin
        return "packet " & to_string(packet) & " keyword " & to_string(m.keyword) & " start " & to_string(m.start)
          & " end " & to_string(m.stop);
      end;
      procedure say(words : string) is
      begin
        write(printed, words);
        writeline(output, printed);
      end;
    begin
      wait until rising_edge(clk) and idle(l) = '1';
      for pass in 1 to passes loop
        file_open(script, image_folder & "bench.txt", read_mode);
        readline(script, row);
        read(row, patience);
        clocks := 0; bytes := 0; total := 0;
        while not endfile(script) loop
          readline(script, row);
          read(row, packet); read(row, size); read(row, count); hread(row, header);
          headers(l) <= header;
          expected := new matches(1 to count);
          for i in 1 to count loop
            readline(script, row);
            read(row, expected(i).keyword); read(row, expected(i).start); read(row, expected(i).stop);
          end loop;
          sent := 0; from := 1; waited := 0; offering := false;
          loop
            if not offering and sent < size and willing(pass) then
              if sent mod 32 = 0 then readline(script, row); end if;
              hread(row, byte);
              in_byte(8 * l + 7 downto 8 * l) <= byte;
              in_start(l) <= '1' when sent = 0 else '0';
              offering := true;
            end if;
            in_valid(l) <= '1' when offering else '0';
            match_ready(l) <= '1' when willing(pass) else '0';
            wait until rising_edge(clk);
            exit when sent = size and idle(l) = '1';
            clocks := clocks + 1; waited := waited + 1;
            assert waited < patience report "FAIL: the circuit hangs in packet " & to_string(packet) severity failure;
            if offering and in_ready(l) = '1' then
              sent := sent + 1; waited := 0; offering := false;
            end if;
            if match_valid(l) = '1' and match_ready(l) = '1' then
              got := (field(match_keyword, l * keyword_bits, keyword_bits), field(match_start, 32 * l, 31),
                field(match_end, 32 * l, 31), false);
              at := from;
              while at <= count and expected(at) /= got loop at := at + 1; end loop;
              assert at <= count report "FAIL: false or repeated match: " & show(got) severity failure;
              expected(at).seen := true;
              while from <= count and expected(from).seen loop from := from + 1; end loop;
              if pass = 1 and l = 0 then say("match: " & show(got)); end if;
            end if;
          end loop;
          if from <= count then report "FAIL: missing match: " & show(expected(from)) severity failure; end if;
          deallocate(expected);
          bytes := bytes + size; total := total + count;
        end loop;
        file_close(script);
        say("lane " & to_string(l) & " pass " & to_string(pass) & ": " & to_string(total) & " matches in "
          & to_string(bytes) & " bytes and " & to_string(clocks) & " clocks");
      end loop;
      running(l) <= false;
      wait;
    end process;
  end generate;

  process
    variable printed : line;
  begin
    wait until not any(running);
    write(printed, string'("PASS"));
    writeline(output, printed);
    wait;
  end process;
end;
