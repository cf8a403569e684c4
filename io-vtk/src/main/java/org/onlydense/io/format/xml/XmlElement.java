package org.onlydense.io.format.xml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Numbers;
import org.onlydense.io.format.Source;

/** An XML element. Its text stays in the file, between two offsets. */
public final class XmlElement {
  private final Source source;
  private final String name;
  private final Map<String, String> attributes;
  final List<XmlElement> children = new ArrayList<>();
  long textStart;
  long textEnd;

  /** Whether the tag closed itself but values follow it, up to the next tag. */
  boolean loose;

  /** Whether its text starts as a number does. */
  boolean numeric;

  XmlElement(Source source, String name, Map<String, String> attributes) {
    this.source = source;
    this.name = name;
    this.attributes = attributes;
  }

  public String name() {
    return name;
  }

  /** Returns an attribute, whatever its case: some solvers write {@code Format}. */
  public String text(String attribute, String fallback) {
    return attributes.getOrDefault(attribute.toLowerCase(Locale.ROOT), fallback);
  }

  public boolean has(String attribute) {
    return !text(attribute, "").isBlank();
  }

  long count(String attribute, long fallback) {
    String text = text(attribute, "").strip();
    if (text.isEmpty()) {
      return fallback;
    }
    try {
      long count = Long.parseLong(text);
      if (count >= 0) {
        return count;
      }
    } catch (NumberFormatException e) {
      throw bad(attribute, "a count");
    }
    throw bad(attribute, "a count");
  }

  public double[] numbers(String attribute, double... fallback) {
    if (!has(attribute)) {
      return fallback;
    }
    try {
      return Arrays.stream(text(attribute, "").strip().split("\\s+"))
          .mapToDouble(Numbers::parse)
          .toArray();
    } catch (NumberFormatException e) {
      throw bad(attribute, "a number with a decimal point");
    }
  }

  public InputException bad(String attribute, String expected) {
    return source.error(
        "%s of <%s> is %s, not %s"
            .formatted(attribute, name, Numbers.quote(text(attribute, "")), expected));
  }

  public List<XmlElement> children() {
    return Collections.unmodifiableList(children);
  }

  public List<XmlElement> children(String childName) {
    return children.stream().filter(child -> child.name.equalsIgnoreCase(childName)).toList();
  }

  /** Returns the array elements inside the children of the given name. */
  List<XmlElement> arrays(String childName) {
    return children(childName).stream()
        .flatMap(child -> child.children.stream())
        .filter(XmlElement::isArray)
        .toList();
  }

  boolean isArray() {
    return name.equals("DataArray") || name.equals("Array");
  }
}
