package org.onlydense.io.format.bindings;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.onlydense.io.format.FileNames;

/** The readers of VTK that we use, with the native library that holds each. */
public enum VtkReader {
  XML("vtkXMLGenericDataObjectReader", "IOXML"),
  LEGACY("vtkDataSetReader", "IOLegacy"),
  ENSIGHT("vtkGenericEnSightReader", "IOEnSight"),
  EXODUS("vtkExodusIIReader", "IOExodus");

  private static final int EXODUS_ELEMENT_BLOCKS = 1;
  private static final int EXODUS_GLOBALS = 13;
  private static final int EXODUS_NODES = 14;

  private final String className;
  private final String library;

  VtkReader(String className, String library) {
    this.className = className;
    this.library = library;
  }

  /** Returns the reader for a file that has no built-in one. */
  public static Optional<VtkReader> only(Path file) {
    return switch (FileNames.extension(file)) {
      case "case", "encas" -> Optional.of(ENSIGHT);
      case "e", "exo", "ex2", "exii", "exoii" -> Optional.of(EXODUS);
      default -> Optional.empty();
    };
  }

  /** Returns a reader of all the file's arrays that has read its header. */
  VtkObject open(Bindings bindings, Path file) {
    bindings.load(library);
    VtkObject reader = bindings.create(className);
    reader.call(
        this == ENSIGHT ? "SetCaseFileName" : "SetFileName", file.toAbsolutePath().toString());
    if (this == LEGACY) {
      Stream.of("Scalars", "Vectors", "Normals", "Tensors", "ColorScalars", "TCoords", "Fields")
          .forEach(kind -> reader.call("ReadAll" + kind + "On"));
    }
    reader.call("UpdateInformation");
    if (this == EXODUS) {
      Stream.of(EXODUS_ELEMENT_BLOCKS, EXODUS_NODES)
          .forEach(kind -> reader.call("SetAllArrayStatus", kind, 1));
      reader.call("SetAllArrayStatus", EXODUS_GLOBALS, 0);
      reader.call("SetGenerateGlobalNodeIdArray", 1);
    }
    return reader;
  }
}
