"""Every file of the folders that `configure` and `build` write, and the writing of them."""
