// Draws the figures of templates/figures/figure.html. Each element's `drawn` says when it is done.
for (const element of document.querySelectorAll("[data-figure]")) {
  const figure = JSON.parse(element.nextElementSibling.textContent);
  figure.layout.height = element.clientHeight; // A style sheet may have lowered it.
  element.drawn = Plotly.newPlot(element, figure);
}
