// Draws the figures of templates/figures/figure.html. Each element's `drawn` says when it is done.
for (const element of document.querySelectorAll("[data-figure]")) {
  element.drawn = Plotly.newPlot(element, JSON.parse(element.nextElementSibling.textContent));
}
