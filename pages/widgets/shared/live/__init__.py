"""What redraws in the browser while a hand moves. Streamlit's own sliders report on release."""
