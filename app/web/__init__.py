"""The Streamlit app: thin pages over the workflows."""
