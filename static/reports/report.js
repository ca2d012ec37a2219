// Printing does not wait for a resize, so charts drawn on a narrow screen are redrawn at once.
(() => {
  const charts = [...document.querySelectorAll("[data-figure]")];
  const button = document.querySelector("[data-print]");

  function layOut(onPaper) {
    document.querySelector(".report").classList.toggle("on-paper", onPaper);
    for (const chart of charts) {
      if (Math.abs(chart.querySelector(".main-svg").clientWidth - chart.clientWidth) > 1) {
        Plotly.relayout(chart, { autosize: true, width: null });
      }
    }
  }

  addEventListener("beforeprint", () => layOut(true));
  addEventListener("afterprint", () => layOut(false));
  button.addEventListener("click", () => print());
  Promise.all(charts.map((chart) => chart.drawn)).then(() => (button.disabled = false));
})();
