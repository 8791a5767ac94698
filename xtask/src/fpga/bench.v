// Plays the start of bench.txt's first packet to every lane of the netlist that is routed, with random pauses.
`timescale 1ns / 1ns

module bench;
  parameter LANES = 1, KEYWORD_BITS = 1;
  localparam MOST_BYTES = 600, MOST_MATCHES = 10000;

  reg clk = 0, reset = 1, valid = 0, start = 0, willing = 0;
  reg [7:0] data = 0;
  reg [299:0] header = 0;
  wire [LANES-1:0] ready, idle, shows;
  wire [LANES*KEYWORD_BITS-1:0] keyword;
  wire [LANES*32-1:0] from, to;
  matcher circuit (.clk(clk), .reset(reset), .in_valid({LANES{valid}}), .in_start({LANES{start}}), .in_byte({LANES{data}}),
    .in_header(header), .in_ready(ready), .idle(idle), .match_valid(shows), .match_ready({LANES{willing}}),
    .match_keyword(keyword), .match_start(from), .match_end(to));

  reg [95:0] expected [0:MOST_MATCHES-1];
  reg [31:0] number, first, last;
  reg taken, done;
  integer script, patience, packet, size, listed, count, sent, seen, waited, at, read;

  task fail(input [8*32-1:0] why);
    $fatal(1, "FAIL: %0s in packet %0d", why, packet);
  endtask

  initial begin
    script = $fopen("bench.txt", "r");
    read = $fscanf(script, "%d", patience);
    #5 clk = 1;
    #5 clk = 0;
    reset = 0;
    read = $fscanf(script, "%d %d %d %h", packet, size, listed, header);
    if (size > MOST_BYTES) size = MOST_BYTES;
    count = 0;
    repeat (listed) begin
      read = $fscanf(script, "%d %d %d", number, first, last);
      expected[count] = {number, first, last};
      if (last <= size) count = count + 1;
    end
    if (count == 0) fail("nothing to find");
    sent = 0; seen = 0; waited = 0; done = 0;
    while (!done) begin
      if (!valid && sent < size && $urandom % 8 != 0) begin
        read = $fscanf(script, "%h", data);
        valid = 1;
        start = sent == 0;
      end
      willing = $urandom % 4 != 0;
      #5;
      if ({ready, idle, shows} !== {{LANES{ready[0]}}, {LANES{idle[0]}}, {LANES{shows[0]}}}) fail("lanes differ");
      if (shows[0] && willing) begin
        if ({keyword, from, to} !== {{LANES{keyword[KEYWORD_BITS-1:0]}}, {LANES{from[31:0]}}, {LANES{to[31:0]}}}) fail("lanes differ");
        number = keyword[KEYWORD_BITS-1:0];
        at = seen;
        while (at < count && expected[at] !== {number, from[31:0], to[31:0]}) at = at + 1;
        if (at == count) fail("false or repeated match");
        expected[at] = expected[seen];
        seen = seen + 1;
      end
      taken = valid && ready[0];
      done = sent == size && idle[0] === 1;
      waited = taken === 1 ? 0 : waited + 1;
      if (waited > patience) fail("the circuit hangs");
      clk = 1;
      #5 clk = 0;
      if (taken) begin
        sent = sent + 1;
        valid = 0;
      end
    end
    if (seen < count) fail("missing match");
    $display("PASS");
    $finish;
  end
endmodule
