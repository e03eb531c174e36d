"""The Streamlit app: a module for each page, and the controls that they share."""
