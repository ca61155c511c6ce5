package jarward.model.library;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;

/** Immutable values and functions on text. Guidelines say what an encoder makes safe. */
@Mockup(
        value = {
            "java.net.{URLEncoder,IDN,InetAddress,InetSocketAddress}",
            "java.util.stream.{LongStream,DoubleStream}",
            "java.util.jar.Manifest",
            "java.security.{Principal,cert.Certificate,cert.X509Certificate,cert.CertificateFactory}",
            "javax.crypto.Cipher",
            "javax.management.{ObjectName,ObjectInstance,Attribute}",
            "javax.naming.{RefAddr,StringRefAddr}",
            "javax.xml.namespace.QName",
            "javax.xml.stream.{XMLStreamReader,XMLEventReader}",
            "javax.xml.stream.events.{XMLEvent,StartElement,EndElement,Characters,Attribute}",
            "org.xml.sax.Attributes",
            "org.springframework.jdbc.core.simple.JdbcClient${MappedQuerySpec,ResultQuerySpec}",
            "org.yaml.snakeyaml.Yaml",
            "org.owasp.esapi.{ESAPI,Validator}",
            "org.apache.commons.io.FilenameUtils",
            "org.apache.commons.codec.binary.StringUtils",
            "org.apache.commons.{lang,lang3,text}.WordUtils",
            "com.google.common.base.{Strings,CharMatcher,Splitter,Ascii,CaseFormat}",
            "com.google.common.{escape.Escaper,html.HtmlEscapers,net.UrlEscapers,xml.XmlEscapers}"
        },
        rest = Rest.PURE)
public class PureMockup {}
