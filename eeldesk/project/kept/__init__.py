"""Kept assessments: named, dated copies of a project's inputs, results and reports."""
