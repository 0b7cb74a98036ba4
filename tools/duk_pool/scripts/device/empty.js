// Stands for a module that the "browser" field of a package.json leaves out.
