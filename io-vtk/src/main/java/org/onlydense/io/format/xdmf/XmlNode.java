package org.onlydense.io.format.xdmf;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParser;
import javax.xml.parsers.SAXParserFactory;
import org.onlydense.io.InputException;
import org.onlydense.io.format.Limits;
import org.onlydense.io.format.Source;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.ext.DefaultHandler2;

/** An element as it is written. External entities and document types are never fetched. */
final class XmlNode {
  final Path file;
  final String name;
  final Map<String, String> attributes;
  final List<XmlNode> children = new ArrayList<>();

  /** The place of this element in its file, and that of its parent. */
  final int number;

  final int parent;
  String text = "";

  private XmlNode(Path file, String name, Map<String, String> attributes, int number, int parent) {
    this.file = file;
    this.name = name;
    this.attributes = attributes;
    this.number = number;
    this.parent = parent;
  }

  /** Returns a node whose only child is the file's root. */
  static XmlNode document(Path file, Expansion expansion) {
    Source source = Source.of(file);
    expansion.addFile(source.size());
    // Writers often put a blank line before the XML declaration.
    String text = source.text().strip();
    var builder = new Builder(file, expansion);
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
      SAXParser parser = factory.newSAXParser();
      parser.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
      parser.setProperty("jdk.xml.totalEntitySizeLimit", String.valueOf(Expansion.CHARACTERS));
      parser.setProperty(
          "jdk.xml.entityExpansionLimit",
          String.valueOf(Math.min(Integer.MAX_VALUE, Expansion.ENTITIES + source.size())));
      parser.setProperty("http://xml.org/sax/properties/declaration-handler", builder);
      parser.setProperty("http://xml.org/sax/properties/lexical-handler", builder);
      parser.parse(new InputSource(new StringReader(text)), builder);
      return builder.open.element();
    } catch (SAXException | IOException e) {
      // The JDK tells its limits on entities from faults of syntax only by these codes.
      throw String.valueOf(e.getMessage()).matches("(?s)JAXP0001000[1347].*")
          ? Expansion.ofEntities(file)
          : InputException.incomplete(
              file, "is not whole, well-formed XML (" + e.getMessage() + ")");
    } catch (StackOverflowError e) {
      throw new InputException(file, "its entities are nested too deeply", e);
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class Builder extends DefaultHandler2 {
    private static final Pattern USE = Pattern.compile("&([^&;]++);");

    private final Path file;
    private final Expansion expansion;
    private final Deque<XmlNode> open = new ArrayDeque<>();
    private final Deque<StringBuilder> texts = new ArrayDeque<>();
    private final Map<String, String> entities = new HashMap<>();
    private final Map<String, Integer> heights = new HashMap<>();
    private int count;

    Builder(Path file, Expansion expansion) {
      this.file = file;
      this.expansion = expansion;
      open.push(new XmlNode(file, "", Map.of(), 0, -1));
    }

    @Override
    public void internalEntityDecl(String name, String value) {
      entities.putIfAbsent(name, value);
    }

    /**
     * The JDK's parser takes time with the square of the entities' depth, and does not limit it.
     */
    @Override
    public void endDTD() {
      entities.keySet().forEach(name -> height(name, 1));
    }

    private int height(String entity, int depth) {
      int height = heights.getOrDefault(entity, 0);
      Limits.count(file, depth + height, Limits.NESTING, "levels of entities");
      if (!heights.containsKey(entity)) {
        for (Matcher use = USE.matcher(entities.getOrDefault(entity, "")); use.find(); ) {
          height = Math.max(height, 1 + height(use.group(1), depth + 1));
        }
        heights.put(entity, height);
      }
      return height;
    }

    @Override
    public void startElement(String uri, String local, String name, Attributes all) {
      Limits.count(file, open.size(), Limits.NESTING, "levels of elements");
      expansion.addElement(file);
      Map<String, String> attributes = new HashMap<>();
      for (int i = 0; i < all.getLength(); i++) {
        attributes.put(all.getQName(i), all.getValue(i));
        expansion.addText(file, all.getQName(i).length() + all.getValue(i).length() + 4L);
      }
      var node = new XmlNode(file, name, Map.copyOf(attributes), ++count, open.element().number);
      open.element().children.add(node);
      open.push(node);
      texts.push(new StringBuilder());
    }

    @Override
    public void characters(char[] characters, int start, int length) {
      expansion.addText(file, length);
      texts.element().append(characters, start, length);
    }

    @Override
    public void endElement(String uri, String local, String name) {
      open.pop().text = texts.pop().toString().strip();
    }
  }
}
