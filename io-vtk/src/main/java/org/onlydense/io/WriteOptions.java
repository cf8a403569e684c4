package org.onlydense.io;

/** The file format and compression of a series. */
public record WriteOptions(Format format, Compression compression) {
  /**
   * With {@code VTP}, frames marked as grids become .vts files, and those with solid cells .vtu
   * files.
   */
  public enum Format {
    VTP,
    VTU,
    VTK,
    VTKHDF
  }

  /** XML files take any of these, VTKHDF takes zlib, and legacy files take none. */
  public enum Compression {
    NONE,
    ZLIB,
    LZ4,
    LZMA
  }

  public WriteOptions {
    if (format == Format.VTK && compression != Compression.NONE) {
      throw new IllegalArgumentException("legacy vtk files cannot be compressed");
    }
    if (format == Format.VTKHDF
        && compression != Compression.NONE
        && compression != Compression.ZLIB) {
      throw new IllegalArgumentException("vtkhdf files can be compressed with zlib only");
    }
  }

  /** Returns uncompressed vtp. */
  public static WriteOptions defaults() {
    return new WriteOptions(Format.VTP, Compression.NONE);
  }
}
