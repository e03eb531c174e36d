"""What the app serves over HTTP beside Streamlit: scripts, scenes, table rows and downloads."""
