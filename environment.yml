# For conda and Binder. A test keeps this list in step with pyproject.toml.
name: ratebook
channels:
  - conda-forge
dependencies:
  - python=3.12  # Binder reads only an exact pin
  - glpk
  - beautifulsoup4>=4.12
  - click>=8.2
  - holidays>=0.60
  - ipykernel>=6.29
  - jinja2>=3.1
  - jupyter-book>=1.0.4,<2
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbconvert>=7.16.5
  - nbformat>=5.10
  - nbval>=0.11
  - numpy>=2.0
  - pandas>=2.2.2
  - papermill>=2.6
  - platformdirs>=3.0
  - pydantic>=2.12
  - pypdf>=5.0
  - pyyaml>=6.0
  - scipy>=1.15
  - swiglpk>=5.0.12
  - tabulate>=0.9
  - tqdm>=4.66
  - vl-convert-python>=1.7
  - wcwidth>=0.2.6
  - xlrd>=2.0.1
  - xlsxwriter>=3.2
  - pip
  - pip:
      - pyomo>=6.11
      - python-calamine>=0.11
      - simpleeval>=1.0.5
      - sphinx-mathjax-offline>=0.0.2
      - -e .[test]
