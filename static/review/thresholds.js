// A preview checks the station's whole history twice, which can take some seconds.
const working = document.getElementById("working");
working.closest("form").addEventListener("submit", (event) => {
  if (event.submitter?.value === "preview") working.textContent = "Checking every record…";
});
addEventListener("pageshow", () => { working.textContent = ""; });
