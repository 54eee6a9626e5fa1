from streamlit.testing.v1 import AppTest


def page():
    import streamlit as st

    from pages.widgets.shared.url_state import UrlState

    url = UrlState("test", st.session_state["names"])
    st.session_state["followed"] = url.followed()
    if "keep" in st.session_state:
        url.keep(st.session_state["keep"])


def opened(names, **query):
    app = AppTest.from_function(page, default_timeout=60)
    app.session_state["names"] = names
    app.query_params.update(query)
    return app


def followed(app):
    assert not app.run().exception
    return app.session_state["followed"]


def in_url(app):
    return {name: "".join(value) for name, value in app.query_params.items()}


def test_a_link_is_followed_once_and_another_link_again():
    app = opened(("model",), model="gamma", other="1")
    assert followed(app) == {"model": "gamma"}
    assert followed(app) == {}
    app.query_params["model"] = "weibull"
    assert followed(app) == {"model": "weibull"}


def test_what_a_page_keeps_is_not_taken_for_a_link():
    app = opened(("model", "n"), model="gamma", n="20", other="1")
    app.session_state["keep"] = {"model": "weibull"}
    followed(app)
    assert in_url(app) == {"model": "weibull", "other": "1"}
    assert followed(app) == {}


def test_the_first_link_works_again_after_a_later_choice():
    app = opened(("model",), model="gamma")
    app.session_state["keep"] = {"model": "weibull"}
    followed(app)
    app.query_params["model"] = "gamma"
    assert followed(app) == {"model": "gamma"}


def test_without_names_it_looks_after_the_whole_query():
    app = opened((), model="gamma", shape="2")
    app.session_state["keep"] = {"model": "exponential"}
    assert followed(app) == {"model": "gamma", "shape": "2"}
    assert in_url(app) == {"model": "exponential"}
