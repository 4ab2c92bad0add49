// Fits each of the lessons' outputs to its slide, and shares the keyboard with their controls.
(() => {
  const nextFrame = () => new Promise(requestAnimationFrame);

  // An explorer redraws itself for each new width, so the largest zoom is found by trial.
  async function fit(output) {
    const content = output.firstElementChild;
    const isTooLarge = () =>
      content.getBoundingClientRect().height > output.getBoundingClientRect().height ||
      [content, ...content.querySelectorAll(".rl-scroll")].some((box) => box.scrollWidth > box.clientWidth + 1);
    const picture = content.querySelector("figure > img");
    const isExplorer = content.querySelector(".rl-explorer") !== null;
    await picture?.decode();
    let zoom = isExplorer ? 1.3 : picture ? output.clientWidth / picture.getAttribute("width") : 1.7;
    content.style.zoom = zoom;
    if (isExplorer) for (let frame = 0; frame < 3; frame++) await nextFrame();
    while (zoom > 0.5 && isTooLarge()) content.style.zoom = zoom -= 0.02;
    output.dataset.fitted = "";
  }

  async function fitSlide() {
    await window.MathJax?.startup?.promise;
    Reveal.getCurrentSlide().querySelectorAll(".output").forEach(fit);
  }
  Reveal.on("ready", fitSlide);
  Reveal.on("slidechanged", fitSlide);

  // A caption often answers the slide's question, so it waits for the next key.
  for (const picture of document.querySelectorAll(".output:has(~ blockquote) figure > img"))
    picture.nextElementSibling.classList.add("fragment");

  // A focused control keeps the arrow keys. A clicker's keys and the space bar still turn the page.
  addEventListener("keydown", (event) => {
    const turnsPage = ["PageUp", "PageDown", " ", "Escape"].includes(event.key);
    if (turnsPage && event.target.closest(".rl-controls")) event.target.blur();
  }, { capture: true });
})();
