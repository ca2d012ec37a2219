// Sends dropped or chosen files at once, with a progress bar.
const form = document.querySelector("[data-upload]");

function send(files) {
  if (!files.length || "sending" in form.dataset) return;
  const bar = form.querySelector("progress");
  const problem = form.querySelector(".error");
  const body = new FormData();
  body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
  for (const file of files) body.append("files", file);

  const request = new XMLHttpRequest();
  request.open("POST", form.action);
  request.setRequestHeader("Accept", "application/json");
  request.responseType = "json";
  request.upload.onprogress = (event) => { bar.value = event.loaded / event.total; };
  request.onloadend = () => {
    if (request.response?.next) return location.assign(request.response.next);
    delete form.dataset.sending;
    form.reset();
    bar.hidden = true;
    problem.hidden = false;
    problem.textContent = request.response?.detail
      ?? "The files did not arrive. Reload the page and try again. A folder must be zipped first.";
  };
  form.dataset.sending = "";
  bar.hidden = false;
  problem.hidden = true;
  request.send(body);
}

if (form) {
  form.elements.files.addEventListener("change", (event) => send(event.target.files));
  // The whole page takes the drop: a near miss would otherwise open the file in the browser.
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    form.classList.add("over");
  });
  document.addEventListener("dragleave", () => form.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    form.classList.remove("over");
    send(event.dataTransfer.files);
  });
}
