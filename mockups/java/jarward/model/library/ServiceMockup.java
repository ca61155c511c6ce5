package jarward.model.library;

import jarward.mockup.Flow;
import jarward.mockup.Guard;
import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Elements;
import jarward.model.Events;

/** Databases, directories, script engines and other hosts: what they answer is no input. */
@Mockup(
        value = {
            "java.sql.{DriverManager,Connection,Statement,PreparedStatement,CallableStatement,ResultSet}",
            "java.sql.{DatabaseMetaData,ResultSetMetaData,ParameterMetaData,Blob,Clob,Array}",
            "javax.sql.DataSource",
            "javax.naming.directory.SearchControls",
            "javax.script.ScriptEngineManager",
            "java.net.{Socket,ServerSocket,NetworkInterface,http.HttpClient,http.HttpClient$Builder}",
            "java.net.{DatagramSocket,MulticastSocket}",
            "org.springframework.jdbc.core.{JdbcOperations,JdbcTemplate}",
            "org.springframework.jdbc.core.namedparam.NamedParameterJdbc{Operations,Template}",
            "org.springframework.jdbc.core.simple.JdbcClient{,$StatementSpec}",
            "org.springframework.jdbc.support.rowset.SqlRowSet",
            "org.springframework.web.client.{RestOperations,RestTemplate}",
            "org.springframework.web.client.RestClient$ResponseSpec",
            "org.springframework.web.reactive.function.client.WebClient$ResponseSpec",
            "com.baomidou.mybatisplus.core.mapper.BaseMapper",
            "com.baomidou.mybatisplus.extension.service.{IService,impl.ServiceImpl}"
        },
        rest = Rest.INERT)
public class ServiceMockup {
    @Named({"enquoteLiteral", "enquoteNCharLiteral", "nativeSQL"})
    public String enquoteLiteral(String text) {
        return Text.alike(text);
    }

    /** A column of this class. It is a guard so that the class is known, whatever the receiver is. */
    @Guard
    @Named({"queryForObject", "getObject"})
    public Object column(String query, Class<?> type) {
        return Flow.unknown(Flow.as(type), Events.column());
    }

    @Guard
    public Object getObject(int position, Class<?> type) {
        return column(null, type);
    }

    @Guard
    public Object queryForObject(String query, Class<?> type, Object[] values) {
        return column(query, type);
    }

    @Guard
    public Object queryForObject(String query, Object values, Class<?> type) {
        return column(query, type);
    }

    @Guard
    public Object queryForList(String query, Class<?> type) {
        return Elements.collection(column(query, type));
    }

    @Guard
    public Object queryForList(String query, Class<?> type, Object[] values) {
        return queryForList(query, type);
    }

    @Guard
    public Object queryForList(String query, Object values, Class<?> type) {
        return queryForList(query, type);
    }

    public String enquoteIdentifier(String text, boolean always) {
        return Text.alike(text);
    }
}
