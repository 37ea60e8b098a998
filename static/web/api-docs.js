const domNode = document.getElementById("api");
const csrfToken = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];

window["SwaggerUIBundle"]({
  domNode,
  url: domNode.dataset.schema,
  defaultModelsExpandDepth: 0,
  validatorUrl: null,
  requestInterceptor(request) {
    if (csrfToken) request.headers["X-CSRFToken"] = csrfToken;
    return request;
  },
});
