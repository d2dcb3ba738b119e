title: ratebook
author: the ratebook authors
copyright: "2026"

# Set the address, and the Binder and source links appear on every page.
repository:
  url: ""
  branch: main

only_build_toc_files: true
exclude_patterns:
  [.*, _build, analysis, benchmarks, data, dist, runs, tests, "*.md", "**.ipynb_checkpoints"]

execute:
  execute_notebooks: force
  run_in_temp: true
  timeout: 600  # seconds for one cell
  stderr_output: error

parse:
  myst_enable_extensions: [deflist, dollarmath]

html:
  home_page_in_navbar: false

sphinx:
  recursive_update: true
  config:
    # Listed in full to leave out Jupyter Book's Thebe, whose script fails on every page.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_book_theme
      - sphinx-mathjax-offline
      - analysis.publishing.site
    html_context: {default_mode: auto}
    html_static_path: [book/_static]
    html_css_files: [ratebook.css, site.css, fit.css]
    html_js_files: [fit.js, claims.js, language.js, [exercises.js, {defer: defer}]]
    html_favicon: book/_static/favicon.svg
    html_theme_options:
      navbar_persistent: []
      article_header_end: [ratebook-language.html, article-header-buttons.html]
      footer_content_items: [author.html, copyright.html, ratebook-licence.html]
    # The copy button takes an example's input, without its prompts and its output.
    copybutton_prompt_text: '>>> |\.\.\. |\$ '
    copybutton_prompt_is_regexp: true
    copybutton_line_continuation_character: \
    myst_heading_anchors: 3
    myst_dmath_allow_digits: false
    myst_dmath_allow_space: false
    nb_render_markdown_format: myst
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
