"""streamlit run app.py"""

from dagviz.ui.app import main

main()
