"""The user's series and its dates, checked and put in order, from whatever source."""
