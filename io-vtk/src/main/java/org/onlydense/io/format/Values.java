package org.onlydense.io.format;

/** The values of one array, decoded front to back. */
public interface Values extends AutoCloseable {
  /** Decodes the next values into a primitive array of the array's own type. */
  void read(Object target, int offset, int count);

  /** Steps over some values if that takes no reading, and tells whether it did. */
  default boolean skip(int count) {
    return false;
  }

  @Override
  default void close() {}
}
