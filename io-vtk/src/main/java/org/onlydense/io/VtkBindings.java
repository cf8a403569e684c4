package org.onlydense.io;

import java.util.Optional;
import org.onlydense.io.format.bindings.Bindings;

/** VTK's Java bindings, which only some formats need. */
public final class VtkBindings {
  private VtkBindings() {}

  /** Loads the bindings and returns their version, or nothing if they are missing. */
  public static Optional<String> version() {
    return Bindings.version();
  }
}
