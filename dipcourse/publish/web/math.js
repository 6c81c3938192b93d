// MathJax reads this as it loads. common.js asks for each formula by itself.
window.MathJax = {
  startup: { typeset: false },
  // Without these two, a mistake in the TeX is marked as an error, where a test can find it.
  tex: { packages: { "[-]": ["noundefined", "noerrors"] } },
  options: { enableMenu: false },
};
