// The download form shows its own address and Python code, and the cause of a refusal.
const byId = (id) => document.getElementById(id);
const form = byId("download");

function address() {
  const fields = new FormData(form);
  const query = [...new Set(fields.keys())]
    .map((name) => [name, fields.getAll(name).join(",")])
    .filter(([, value]) => value)
    .map((pair) => pair.join("="));
  return byId("format").value + (query.length ? `?${query.join("&")}` : "");
}

function python(url) {
  const name = byId("format").value.split("/").pop();
  const token = "needsToken" in form.dataset;
  const setUp = `url = "${url}"\n${token ? 'headers = {"Authorization": "Bearer TOKEN"}\n' : ""}`;
  if (name === "records.csv") {
    const options = token ? ", storage_options=headers" : "";
    return `import pandas as pd\n\n${setUp}records = pd.read_csv(url, index_col="time", parse_dates=True${options})`;
  }
  const get = `${setUp}response = requests.get(url${token ? ", headers=headers" : ""})\nresponse.raise_for_status()\n`;
  if (name === "records.json") {
    return `import pandas as pd\nimport requests\n\n${get}records = pd.DataFrame(response.json()["records"])`;
  }
  const open = `Path("${name}").write_bytes(response.content)\n${name.split(".")[0]} = xr.open_dataset("${name}")`;
  return `from pathlib import Path\n\nimport requests\nimport xarray as xr\n\n${get}${open}`;
}

function follow() {
  byId("address").textContent = address();
  byId("snippet").textContent = python(address());
  byId("refusal").hidden = true;
}

async function save(response) {
  const link = document.createElement("a");
  link.download = response.headers.get("Content-Disposition").split('"')[1];
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function refuse(cause) {
  byId("refusal").textContent = cause;
  byId("refusal").hidden = false;
}

async function download(event) {
  event.preventDefault();
  if (byId("progress").textContent) return;
  follow();
  byId("progress").textContent = "Preparing the file…";
  try {
    // By path, since a proxy may know the site under another name than the browser does.
    const { pathname, search } = new URL(address());
    const response = await fetch(pathname + search);
    if (response.ok) await save(response);
    else refuse((await response.json()).detail);
  } catch {
    refuse("The download did not finish. Try again in a moment.");
  }
  byId("progress").textContent = "";
}

async function copy(button) {
  const text = byId(button.dataset.copy);
  getSelection().selectAllChildren(text);
  try {
    await navigator.clipboard.writeText(text.textContent);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), 2000);
}

form.addEventListener("input", follow);
form.addEventListener("submit", download);
addEventListener("pageshow", follow);
for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = false;
  button.addEventListener("click", () => copy(button));
}
follow();
