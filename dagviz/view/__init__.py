"""What a link shows, as functions of the link and the data. Nothing here knows Streamlit, a browser or the store."""
