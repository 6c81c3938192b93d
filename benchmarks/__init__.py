"""Time the operations beside their peers, and score the document binarizer."""
