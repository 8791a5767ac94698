/** Seeded rules in the proportions of real ones: about 400 bytes a rule, 20 of them keyword bytes. */
export function generatedRules(count) {
  let state = 1975;
  const roll = (sides) => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) * sides / 2 ** 32 | 0;
  const pick = (choices) => choices[roll(choices.length)];
  const word = (length) => Array.from({ length }, () => pick("abcdefghijklmnopqrstuvwxyz0123456789_-.=/")).join("");
  const hex = (length) => Array.from({ length }, () => roll(256).toString(16).padStart(2, "0")).join(" ");
  const content = () => (roll(4) === 0 ? `|${hex(4 + roll(20))}|` : pick(["", "", "/cgi-bin/", "/admin/", "Host|3A| "]) + word(4 + roll(28)));
  const rule = (_, index) =>
    `alert tcp $EXTERNAL_NET any -> $HOME_NET ${pick([21, 25, 80, 443, 445, 1024 + roll(200)])} ( msg:"Generated rule ${word(60)}"; ` +
    `flow:to_server,established; content:"${content()}"${pick(["", ",nocase"])}; content:"${pick(["GET", "POST", "|00 01|"])}",depth 4; ` +
    `metadata:policy balanced-ips drop,policy security-ips drop; reference:url,example.invalid/${word(40)}; ` +
    `classtype:misc-attack; sid:${1_000_000 + index}; rev:1; )\n`;
  return Array.from({ length: count }, rule).join("");
}
