"""Uses the console as a browser would, without one."""

import re
from functools import cached_property

from lxml import html
from starlette.testclient import TestClient

from portal.app import create_app


class Shown:
    """A page as it came back."""

    def __init__(self, visitor, response):
        self.visitor, self.response, self.status = visitor, response, response.status_code
        self.path = response.url.raw_path.decode()

    @cached_property
    def tree(self):
        return html.fromstring(self.response.text)

    @property
    def text(self):
        return self.texts("//main")[0]

    def texts(self, xpath):
        return [re.sub(r"\s+", " ", " ".join(each.itertext())).strip() for each in self.tree.xpath(xpath)]

    @property
    def links(self):
        return self.tree.xpath("//a/@href")

    @property
    def forms(self):
        return self.tree.xpath("//input[@name='form']/@value")

    def follow(self, text):
        return self.visitor.open(self.tree.xpath("//main//a[contains(., $text)]/@href", text=text)[0])

    def field(self, name):
        return self.tree.xpath("//main//*[@name=$name]", name=name)[0]

    def faults_beside(self, name):
        return self.texts(f"//*[@id='{self.field(name).get('aria-describedby')}']/*[@class='fault']")

    def submit(self, name, typed=None, files=None, headers=None):
        """Sends a form with what it holds, and what is typed over that."""
        form = self.tree.xpath("//form[input[@name='form'][@value=$name]]", name=name)[0]
        values = dict(form.form_values()) | (typed or {})
        http = self.visitor.http
        if form.method == "GET":
            return Shown(self.visitor, http.get(form.action.partition("#")[0], params=values))
        return Shown(self.visitor, http.post(form.action, data=values, files=files, headers=headers))


class Visitor:
    def __init__(self, portal, key=None, address="http://testserver", **options):
        self.http = TestClient(create_app(portal, **options), base_url=address)
        if key:
            self.http.follow_redirects = False
            self._home = self.open("/sign-in").submit("key", {"key": key}).response.headers["Location"]
            self.http.follow_redirects = True

    @property
    def home(self):
        """Where signing in leads."""
        return self.open(self._home)

    def open(self, path):
        return Shown(self, self.http.get(path))
