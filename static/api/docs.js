// Without a validator, Swagger UI asks no outside site for its badge.
SwaggerUIBundle({
  dom_id: "#reference",
  url: document.getElementById("reference").dataset.url,
  validatorUrl: null,
  defaultModelsExpandDepth: -1,
});
