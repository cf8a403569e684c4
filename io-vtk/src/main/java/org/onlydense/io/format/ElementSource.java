package org.onlydense.io.format;

import org.onlydense.io.Connectivity;

/** Reads the elements of one piece, when they are asked for. */
public interface ElementSource {
  ElementSource NONE = eroding -> Connectivity.NONE;

  /** Returns them, with rows of the piece as corners; if {@code eroding}, only the living ones. */
  Connectivity read(boolean eroding);

  /** Returns the cells as they are drawn: with their types, and also those of polygonal data. */
  default Connectivity cells() {
    return read(false);
  }
}
