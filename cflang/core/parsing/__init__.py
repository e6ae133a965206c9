"""Membership, parse trees and parsers."""
