//! Reading and writing over files, objects and callbacks.
