import AxeBuilder from "@axe-core/playwright";

/**
 * The serious and critical faults of access that axe finds, in words.
 * @param {import("@playwright/test").Page} page
 * @param {string[]} [tags] the rules to run, in place of axe's usual ones
 */
export async function graveFaults(page, tags) {
  const axe = new AxeBuilder({ page });
  const { violations } = await (tags ? axe.withTags(tags) : axe).analyze();
  const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  return grave.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}
