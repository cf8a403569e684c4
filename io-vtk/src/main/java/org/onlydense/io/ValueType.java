package org.onlydense.io;

/**
 * The numeric types of VTK arrays. Unsigned values are stored in Java's signed type of that size.
 */
public enum ValueType {
  INT8("Int8", 1),
  UINT8("UInt8", 1),
  INT16("Int16", 2),
  UINT16("UInt16", 2),
  INT32("Int32", 4),
  UINT32("UInt32", 4),
  INT64("Int64", 8),
  UINT64("UInt64", 8),
  FLOAT32("Float32", 4),
  FLOAT64("Float64", 8);

  private final String vtkName;
  private final int bytes;

  ValueType(String vtkName, int bytes) {
    this.vtkName = vtkName;
    this.bytes = bytes;
  }

  /** Returns the name in VTK's XML files, such as {@code Float32}. */
  public String vtkName() {
    return vtkName;
  }

  public int bytes() {
    return bytes;
  }

  public boolean isInteger() {
    return this != FLOAT32 && this != FLOAT64;
  }

  public boolean isUnsigned() {
    return this == UINT8 || this == UINT16 || this == UINT32 || this == UINT64;
  }
}
