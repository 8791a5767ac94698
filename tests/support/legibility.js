/**
 * The page's own words that are too small, cut off or on top of others. What a pane scrolls to is not cut off, and
 * neither is what ends in an ellipsis. Of the pictures, which the Rust tests check, only their scale counts here.
 * @param {import("@playwright/test").Page} page
 * @returns {Promise<string[]>}
 */
export const illegible = (page) =>
  page.evaluate(() => {
    const faults = [];
    const seen = [];
    const sides = [["overflowX", "left", "right"], ["overflowY", "top", "bottom"]];

    /** The part of a box that its ancestors leave in sight. */
    const inSight = (element, box, words) => {
      for (const [overflow, low, high] of sides) {
        let canScroll = false;
        for (let holder = element; holder !== document.body; holder = holder.parentElement) {
          const style = getComputedStyle(holder);
          if (style[overflow] === "visible" || style.display === "contents") continue;
          canScroll ||= style[overflow] !== "hidden" || style.textOverflow === "ellipsis";
          const room = holder.getBoundingClientRect();
          if (!canScroll && (box[low] < room[low] - 1 || box[high] > room[high] + 1)) faults.push(`cut off: ${words}`);
          box[low] = Math.max(box[low], room[low]);
          box[high] = Math.min(box[high], room[high]);
        }
      }
      return box;
    };

    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const element = texts.currentNode.parentElement;
      const words = texts.currentNode.data.trim().slice(0, 40);
      if (!words || element.closest("svg, select, .source") || !element.checkVisibility({ opacityProperty: true })) continue;
      const size = parseFloat(getComputedStyle(element).fontSize);
      if (size < 11) faults.push(`${size} pixels: ${words}`);
      const range = document.createRange();
      range.selectNodeContents(texts.currentNode);
      for (const { left, right, top, height } of range.getClientRects()) {
        const box = inSight(element, { left, right, top: top + (height - size) / 2, bottom: top + (height + size) / 2 }, words);
        const overlaps = (other) => sides.every(([, low, high]) => Math.min(box[high], other[high]) - Math.max(box[low], other[low]) > 1);
        // What floats over a scrolling pane hides what is under it.
        const cell = element.closest("td");
        const layer = cell && getComputedStyle(cell).position === "sticky" ? cell : element.closest("thead, .controls");
        faults.push(...seen.filter((other) => other.layer === layer && other.node !== texts.currentNode && overlaps(other)).map((other) => `overlap: ${words} / ${other.words}`));
        // A text that ends in an ellipsis has two boxes, one within the other.
        seen.push({ ...box, words, layer, node: texts.currentNode });
      }
    }
    for (const picture of document.querySelectorAll("svg.picture")) {
      if (picture.checkVisibility() && picture.getScreenCTM().a < 0.99) faults.push(`shrunk: ${picture.ariaLabel}`);
    }
    return faults;
  });
