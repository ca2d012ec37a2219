// Keeps each progress bar current, and reloads the page when its work has ended.
for (const box of document.querySelectorAll("[data-job]")) {
  const poll = async () => {
    try {
      const job = await (await fetch(box.dataset.job)).json();
      box.querySelector("progress").value = job.progress;
      box.querySelector("[data-step]").textContent = job.error || job.step;
      if (job.state === "done" && "quiet" in box.dataset) return box.remove();
      if (job.state === "failed" && "quiet" in box.dataset) return box.classList.add("error");
      // A reload would cut off files that are being sent.
      const sending = document.querySelector("[data-sending]");
      if (["done", "failed"].includes(job.state) && !sending) return location.reload();
    } catch {
      box.querySelector("[data-step]").textContent = "The server does not answer. Trying again…";
    }
    setTimeout(poll, 1000);
  };
  setTimeout(poll, 500);
}
