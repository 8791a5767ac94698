//! Runs the bench on the netlist that Yosys has mapped to the device's cells.

use crate::shell::{command, find, run};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::Path;

/// Yosys has no model of the ECP5's block, so this is one, for a block that is only read. Each 20 bits of its contents
/// hold a word of 18, whose bits 8 and 17 are left out of the shapes that are narrower than 9.
fn block_model() -> String {
    let pins =
        |name: &str, count: usize| (0..count).rev().map(|bit| format!("{name}{bit}")).collect::<Vec<_>>().join(", ");
    let slices = (0..64).rev().map(|slice| format!("INITVAL_{slice:02X}")).collect::<Vec<_>>().join(", ");
    let [inputs, outputs] = [[("DI", 18), ("AD", 14), ("CS", 3)].as_slice(), &[("DO", 18)]].map(|buses| {
        let each = buses.iter().flat_map(|&(name, count)| ["A", "B"].map(|port| pins(&format!("{name}{port}"), count)));
        each.collect::<Vec<_>>().join(", ")
    });
    let (zeros, [a, b]) = (slices.replace(',', " = 0,"), ["ADA", "ADB"].map(|name| pins(name, 14)));
    format!(
        r#"module read_only_block (input {inputs}, CEA, OCEA, CLKA, WEA, RSTA, CEB, OCEB, CLKB, WEB, RSTB, output {outputs});
  parameter [319:0] {zeros} = 0;
  parameter DATA_WIDTH_A = 18, DATA_WIDTH_B = 18, REGMODE_A = "", REGMODE_B = "", RESETMODE = "", ASYNC_RESET_RELEASE = "",
    CSDECODE_A = "", CSDECODE_B = "", WRITEMODE_A = "", WRITEMODE_B = "", CLKAMUX = "", CLKBMUX = "", GSR = "";
  reg [20479:0] contents = {{{slices}}};
  reg [17:0] a = 0, b = 0;
  assign {{{outputs}}} = {{a, b}};
  function [17:0] read(input [13:0] address, input integer width);
    reg [17:0] word;
    begin
      word = contents[20 * address[13:4] +: 18];
      if (width >= 18) read = word;
      else if (width == 9) read = word[9 * address[3] +: 9];
      else read = {{word[16:9], word[7:0]}} >> address[3:0] / width * width;
    end
  endfunction
  always @(posedge CLKA) if (CEA && DATA_WIDTH_B != 36) a <= RSTA ? 0 : read({{{a}}}, DATA_WIDTH_A);
  always @(posedge CLKB) if (CEB) begin
    b <= RSTB ? 0 : read({{{b}}} | (DATA_WIDTH_B == 36 ? 16 : 0), DATA_WIDTH_B);
    if (DATA_WIDTH_B == 36) a <= RSTB ? 0 : read({{{b}}} & ~14'd16, 18);
  end
endmodule
"#
    )
}

/// A constant of the export's `sizes.vhd`.
fn size(folder: &Path, name: &str) -> Result<String> {
    let sizes = fs::read_to_string(folder.join("sizes.vhd"))?;
    let value = sizes.split_once(&format!("constant {name} : natural := ")).and_then(|(_, rest)| rest.split_once(';'));
    Ok(value.with_context(|| format!("sizes.vhd has no {name}"))?.0.into())
}

pub fn passes_the_bench(folder: &Path) -> Result<()> {
    // Yosys has models of the other cells. Icarus 11 cannot read their checks of parameters.
    let yosys = find("yosys").context("Yosys is not installed")?.canonicalize()?;
    for model in yosys.with_file_name("../share/yosys/ecp5").read_dir()? {
        let model = model?;
        let text = fs::read_to_string(model.path())?;
        let lines = text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("$error("));
        fs::write(folder.join(model.file_name()), lines.collect::<String>())?;
    }
    // Icarus is thirty times as fast on single bits as on slices of wide buses.
    let script = "read_json matcher.json; splitnets; opt_clean -purge; rename -hide w:* i:* o:* %u %d; write_verilog -noattr netlist.v";
    run(command("yosys", &["-q", "-p", script]).current_dir(folder))?;
    let netlist = fs::read_to_string(folder.join("netlist.v"))?;
    fs::write(folder.join("circuit.v"), netlist.replace("  DP16KD ", "  read_only_block "))?;
    fs::write(folder.join("block.v"), block_model())?;
    fs::write(folder.join("bench.v"), include_str!("bench.v"))?;
    let sizes = [
        format!("-Pbench.LANES={}", size(folder, "lanes")?),
        format!("-Pbench.KEYWORD_BITS={}", size(folder, "keyword_bits")?),
    ];
    run(command(
        "iverilog",
        &[
            "-g2012",
            "-DNO_INCLUDES",
            "-o",
            "bench.vvp",
            "-s",
            "bench",
            "bench.v",
            "circuit.v",
            "block.v",
            "cells_sim.v",
        ],
    )
    .args(sizes)
    .current_dir(folder))?;
    let printed = command("vvp", &["bench.vvp"]).current_dir(folder).output()?.stdout;
    let printed = String::from_utf8_lossy(&printed);
    ensure!(
        printed.lines().any(|line| line == "PASS"),
        "the netlist in {} fails the bench:\n{printed}",
        folder.display()
    );
    Ok(())
}
