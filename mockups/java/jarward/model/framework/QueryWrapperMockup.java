package jarward.model.framework;

import jarward.mockup.Mockup;
import jarward.mockup.Mockup.Rest;
import jarward.mockup.Named;
import jarward.mockup.Text;
import jarward.model.Events;

import java.util.Map;

/**
 * The conditions of MyBatis-Plus. Columns and fragments go into the statement as they are, and values are
 * bound. Each method has a twin that takes a boolean first.
 */
@Mockup(
        value = {
            "com.baomidou.mybatisplus.core.conditions.{AbstractWrapper,AbstractLambdaWrapper}",
            "com.baomidou.mybatisplus.core.conditions.query.{,Lambda}QueryWrapper",
            "com.baomidou.mybatisplus.core.conditions.update.{,Lambda}UpdateWrapper",
            "com.baomidou.mybatisplus.extension.conditions.query.{,Lambda}QueryChainWrapper",
            "com.baomidou.mybatisplus.extension.conditions.update.{,Lambda}UpdateChainWrapper"
        },
        rest = Rest.INERT)
public class QueryWrapperMockup {
    @Named({
        "first", "last", "exists", "notExists", "setSql", "select", "groupBy", "orderByAsc", "orderByDesc",
        "isNull", "isNotNull", "comment"
    })
    public Object fragment(Object sql) {
        Events.sql(Text.contents(sql));
        return this;
    }

    @Named({
        "first", "last", "exists", "notExists", "setSql", "select", "groupBy", "orderByAsc", "orderByDesc",
        "isNull", "isNotNull", "comment"
    })
    public Object fragment(boolean applies, Object sql) {
        return fragment(sql);
    }

    @Named({
        "apply", "having", "exists", "notExists", "setSql", "set", "in", "notIn", "eq", "ne", "gt", "ge", "lt",
        "le", "like", "notLike", "likeLeft", "likeRight", "notLikeLeft", "notLikeRight"
    })
    public Object withValue(Object sql, Object value) {
        return fragment(sql);
    }

    @Named({
        "apply", "having", "exists", "notExists", "setSql", "set", "in", "notIn", "eq", "ne", "gt", "ge", "lt",
        "le", "like", "notLike", "likeLeft", "likeRight", "notLikeLeft", "notLikeRight"
    })
    public Object withValue(boolean applies, Object sql, Object value) {
        return fragment(sql);
    }

    @Named({"between", "notBetween", "set"})
    public Object between(Object column, Object low, Object high) {
        return fragment(column);
    }

    @Named({"between", "notBetween", "set"})
    public Object between(boolean applies, Object column, Object low, Object high) {
        return fragment(column);
    }

    @Named({"inSql", "notInSql", "gtSql", "geSql", "ltSql", "leSql", "groupBy", "orderByAsc", "orderByDesc"})
    public Object fragments(Object column, Object more) {
        fragment(column);
        return fragment(more);
    }

    @Named({"inSql", "notInSql", "gtSql", "geSql", "ltSql", "leSql", "groupBy", "orderByAsc", "orderByDesc"})
    public Object fragments(boolean applies, Object column, Object more) {
        return fragments(column, more);
    }

    public Object allEq(Map<?, ?> values) {
        return fragment(values.keySet());
    }

    public Object allEq(Map<?, ?> values, boolean testsForNull) {
        return allEq(values);
    }

    public Object allEq(boolean applies, Map<?, ?> values, boolean testsForNull) {
        return allEq(values);
    }

    public Object orderBy(boolean applies, boolean ascends, Object column) {
        return fragment(column);
    }

    public Object orderBy(boolean applies, boolean ascends, Object column, Object more) {
        return fragments(column, more);
    }
}
