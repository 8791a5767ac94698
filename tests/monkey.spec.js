// A seeded monkey: it never waits for the page, which must end with no error and the right answer.

import { expect, test } from "./support/page.js";

const MOVES = Number(process.env.ACSCOPE_MONKEY_MOVES ?? 120);
const SEEDS = (process.env.ACSCOPE_MONKEY_SEEDS ?? "1,2").split(",").map(Number);
const TYPED = ["he", "\n", "|0", "0|", "é", '"', "\\", "a{2,", "(", "*", " ", 'content:"x";', "\naaaaaaaaaaaaaaaaaaaaaaaa"];
const NONSENSE = ["", "0", "-1", "1e99", "18446744073709551615", "%", "%FF", "NaN", "all", "end", "%3Cb%3E", "2", "7"];
const PARAMETERS = ["step", "k", "group", "threshold", "max-states", "lanes", "packet", "z1", "design", "beside", "view.state", "view.open", "learn.page", "learn.seed", "learn.answer", "keywords", "text", "stored"];
const LARGE = Array.from({ length: 6000 }, (_, index) => `word ${index * 7919}`).join("\n");

function dice(seed) {
  let state = seed;
  const below = (count) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
  return { below, pick: (items) => items[below(items.length)] };
}

for (const seed of SEEDS) {
  test(`monkey ${seed}`, async ({ app, page }) => {
    test.setTimeout(60_000 + MOVES * 2000);
    const { below, pick } = dice(seed);
    // What is picked may be gone a moment later, so the page itself picks and acts in one task.
    const poke = (selector, value) => page.evaluate(([selector, number, value]) => {
      const all = [...document.querySelectorAll(selector)].filter((one) => one.checkVisibility() && !/Present|Copy|Link/.test(one.ariaLabel ?? one.textContent));
      const one = all[number % all.length];
      if (!one || value === undefined) return one?.dispatchEvent(new MouseEvent("click", { bubbles: true }));
      one.value = one.options ? one.options[number % one.options.length]?.value : one.tagName === "TEXTAREA" ? one.value + value : value;
      return one.dispatchEvent(new Event(one.options ? "change" : "input", { bubbles: true }));
    }, [selector, below(1e6), value]);
    const moves = [
      () => poke(".tabs button"),
      () => poke("main button, main [role=button]"),
      () => poke("main button"),
      () => poke(".transport button, [data-testid=cancel]"),
      () => poke("select", ""),
      () => poke("textarea", pick(TYPED)),
      () => poke("[data-testid=keywords]", below(4) === 0 ? LARGE : pick(TYPED)),
      () => poke("input[type=number], input[type=text], input[type=range]", pick(NONSENSE)),
      () => page.keyboard.press(pick(["ArrowRight", "End", "PageUp", "Home"])),
      () => page.evaluate((more) => (location.hash += more), `&${pick(PARAMETERS)}=${pick(NONSENSE)}`),
      () => page.evaluate((share) => (location.hash = location.hash.slice(0, location.hash.length * share)), below(100) / 100),
      () => page.evaluate((way) => (way > 0 || navigation.canGoBack) && history.go(way), pick([-1, 1])),
    ];
    await app.open();
    for (let move = 0; move < MOVES; move += 1) {
      await pick(moves)();
      await page.waitForTimeout(below(60));
      expect(await page.locator(".messages, .trouble").allTextContents(), page.url().slice(0, 600)).not.toContainEqual(expect.stringContaining("engines stopped"));
    }
    await page.waitForTimeout(300);
    await page.evaluate(() => (location.hash = "design=p-ac&keywords=he%0Ashe%0Ahers&text=ushers&step=end"));
    await expect(app.id("match-count")).toHaveAttribute("data-count", "3");
    await app.ready();
  });
}
