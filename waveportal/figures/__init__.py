"""Plain functions from data to Plotly figures, shared by the dashboard and the report."""
