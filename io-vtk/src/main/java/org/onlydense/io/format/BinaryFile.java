package org.onlydense.io.format;

import java.nio.ByteOrder;
import org.onlydense.io.DataArray;
import org.onlydense.io.ValueType;

/** A file of machine numbers in one byte order. Positions are in bytes. */
public record BinaryFile(Source source, ByteOrder order) {
  /** Describes an array, once it is known to lie within the file. */
  public LazyArray array(String name, ValueType type, long start, long tuples, long components) {
    long room = start < 0 || start > source.size() ? -1 : (source.size() - start) / type.bytes();
    if (room < 0) {
      throw source.cutOff();
    }
    int count = Limits.tuples(source.path(), name, tuples, components, room);
    Limits.array(source.path(), name, count * components * type.bytes());
    return new LazyArray(
        name,
        type,
        (int) components,
        count,
        () -> new BinaryValues(source.open(start), type, order));
  }

  /** Reads some numbers now. */
  public DataArray load(ValueType type, long start, long count) {
    if (start > source.size() - count * type.bytes()) {
      throw source.cutOff();
    }
    return array("header", type, start, count, 1).load();
  }
}
