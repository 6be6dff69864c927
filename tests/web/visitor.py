"""Someone who comes from the LMS, with cookies but no browser."""

import json
import re

import requests


class Visitor:
    def __init__(self, lms, user, **link):
        self.lms, self.http = lms, requests.Session()
        self._link = {"user": user, "assignment": "sampling", **link}

    def log_in(self):
        """The form that the LMS would have the browser post."""
        page = self.http.get(f"{self.lms.url}/open", params=self._link)
        assert page.ok, page.text
        return dict(re.findall(r'name="(\w+)" value="([^"]*)"', page.text))

    def post(self, form):
        return self.http.post(f"{self.lms.tool}/lti/launch", data=form)

    def launch(self):
        self.page = self.post(self.log_in())
        assert self.page.ok, self.page.text
        self.settings = json.loads(re.search(r'id="settings">(.*?)</script>', self.page.text)[1])
        return self

    def send(self, route, **body):
        headers = {"Authorization": f"Bearer {self.settings['token']}"}
        return self.http.post(f"{self.lms.tool}/{route}", json=body, headers=headers)

    def submit(self, answers):
        reply = self.send("lti/submit", answers=answers)
        assert reply.ok, reply.text
        return reply.json()
