"""python -m dagviz"""

from dagviz.cli import main

if __name__ == "__main__":
    main()
