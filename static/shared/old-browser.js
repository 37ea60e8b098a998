// Not a module, and in the JavaScript of 1999, so that it runs where nothing else of ours does.
// It tries the newest features that we cannot do without. README.md gives their versions.
(function () {
  var canRun =
    window.CSS &&
    CSS.supports &&
    CSS.supports("container-type", "inline-size") &&
    CSS.supports("selector(:has(a))") &&
    Array.prototype.findLast &&
    HTMLFormElement.prototype.requestSubmit;
  if (canRun) return;
  var script = document.getElementById("browser-check");
  var notice = document.createElement("p");
  notice.className = "notice error old-browser";
  notice.setAttribute("role", "alert");
  notice.appendChild(document.createTextNode(script.getAttribute("data-text")));
  document.body.insertBefore(notice, script);
})();
